package ual.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies blocks, with new values. Uses of values and blocks from outside the copied ones stay as they are. */
public final class Copier {
    private final Map<Operand, Operand> values = new HashMap<>();
    private final Map<Block, Block> blocks = new HashMap<>();

    private final Place caller;

    public Copier() {
        this(Place.NOWHERE);
    }

    /** If the place is the user's, the runtime's code is copied as that line's own, and its values without their names. */
    public Copier(Place caller) {
        this.caller = caller;
    }

    public static Function duplicate(Program program, Function original) {
        Function copy = program.addFunction(original.name());
        copy.blocks().clear();
        copy.blocks().addAll(new Copier().copy(original.blocks()));
        copy.resultTypes().addAll(original.resultTypes());
        return copy;
    }

    /** The copies, in the same order and in no function yet. */
    public List<Block> copy(List<Block> originals) {
        List<Block> copies = new ArrayList<>();
        for (Block original : originals) {
            Block copy = new Block();
            blocks.put(original, copy);
            copies.add(copy);
            for (Value parameter : original.parameters()) {
                copy.parameters().add(fresh(parameter, original.terminator()));
            }
        }
        for (Block original : originals) {
            for (Instruction instruction : original.instructions()) {
                copyOf(original).instructions().add(shallowCopy(instruction));
            }
        }
        for (Block copy : copies) {
            for (Instruction instruction : copy.instructions()) {
                instruction.replaceUses(this::copyOf);
            }
        }
        return copies;
    }

    public Operand copyOf(Operand operand) {
        return values.getOrDefault(operand, operand);
    }

    public Block copyOf(Block block) {
        return blocks.getOrDefault(block, block);
    }

    private Instruction shallowCopy(Instruction original) {
        Instruction copy = new Instruction(
                original.op(),
                original.attribute(),
                original.operands(),
                isAdopted(original) ? caller : original.place());
        for (Value result : original.results()) {
            copy.addResult(fresh(result, original));
        }
        for (Edge edge : original.edges()) {
            copy.edges().add(edge.copyTo(copyOf(edge.target())));
        }
        return copy;
    }

    private boolean isAdopted(Instruction instruction) {
        return caller.isUsers() && !instruction.place().isUsers() && !(instruction.attribute() instanceof Assembly);
    }

    private Value fresh(Value original, Instruction beside) {
        Value copy =
                new Value(original.type(), isAdopted(beside) && beside.place().line() > 0 ? "" : original.name());
        copy.setRange(original.range());
        values.put(original, copy);
        return copy;
    }
}
