package ual.ir.loop;

import java.util.Set;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.memory.Effects;

/**
 * Moves before a loop what each round would compute alike. Arithmetic that cannot fail may come from anywhere. A check, a
 * division or a load through a value moves only if the first round would reach it before anything that could be seen or
 * could stop it, so no fault changes and no address is read that was not read before.
 */
public final class InvariantMotion {
    /** More would not stay in registers. */
    private static final int MOST_SPECULATED = 6;

    private final Effects effects;
    private final FlowGraph graph;
    private final Loops.Loop loop;
    private final Set<Operand> varying;
    private final Effects.Footprint footprint;
    private final Block preheader;
    private final boolean calls;
    private int speculated;

    private InvariantMotion(Effects effects, FlowGraph graph, Loops.Loop loop) {
        this.effects = effects;
        this.graph = graph;
        this.loop = loop;
        varying = LoopShape.valuesOf(loop);
        footprint = effects.of(loop.blocks());
        preheader = graph.immediateDominator(loop.header());
        calls = loop.blocks().stream()
                .flatMap(block -> block.instructions().stream())
                .anyMatch(instruction -> instruction.op() == Op.CALL);
    }

    public static void run(Program program) {
        Effects effects = new Effects(program);
        for (Function function : program.functions()) {
            if (Preheaders.add(function)) {
                FlowGraph graph = new FlowGraph(function);
                Loops loops = new Loops(graph);
                for (Loops.Loop loop : loops.innermostFirst()) {
                    InvariantMotion motion = new InvariantMotion(effects, graph, loop);
                    loop.blocks().stream()
                            .filter(block -> loop.equals(loops.around(block)))
                            .forEach(motion::hoistFrom);
                }
            }
        }
    }

    private void hoistFrom(Block block) {
        boolean isSurelyReached = block.equals(loop.header());
        boolean isInEveryRound = graph.incoming(loop.header()).stream()
                .allMatch(way -> way.from().equals(preheader) || graph.dominates(block, way.from()));
        boolean hasActed = false;
        for (Instruction instruction : block.takeInstructions()) {
            boolean isInvariant = instruction.operands().stream().noneMatch(varying::contains);
            if (isInvariant && mayMove(instruction, isSurelyReached, hasActed) && pays(instruction, isInEveryRound)) {
                preheader.instructions().add(preheader.instructions().size() - 1, instruction);
                instruction.results().forEach(varying::remove);
                continue;
            }
            block.instructions().add(instruction);
            if (!instruction.isRemovable()) {
                isSurelyReached &= instruction.op() == Op.STORE
                        || instruction.op() == Op.ASSUME
                        || instruction.op() == Op.SET_GLOBAL
                        || instruction.op() == Op.LOAD;
                hasActed = true;
            }
        }
    }

    private boolean mayMove(Instruction instruction, boolean isSurelyReached, boolean hasActed) {
        return switch (instruction.op()) {
            case CHECK, ASSUME -> isSurelyReached && !hasActed;
            case DIV, MOD ->
                isSurelyReached || (instruction.operand(1) instanceof Constant.Int divisor && divisor.value() != 0);
            case GET_GLOBAL -> !effects.mayWrite(footprint, instruction.attribute());
            case LOAD -> isSurelyReached && !effects.mayWrite(footprint, instruction.attribute());
            case CAN_STEP, STEP -> false;
            default -> instruction.op().isArithmetic();
        };
    }

    /** What is cheap is better done again than saved round a call, or kept for a path that may be rare. */
    private boolean pays(Instruction instruction, boolean isInEveryRound) {
        return switch (instruction.op()) {
            case CHECK, ASSUME -> true;
            case MUL, DIV, MOD -> isInEveryRound || (instruction.op() == Op.MUL && speculated++ < MOST_SPECULATED);
            default -> !calls && (isInEveryRound || speculated++ < MOST_SPECULATED);
        };
    }
}
