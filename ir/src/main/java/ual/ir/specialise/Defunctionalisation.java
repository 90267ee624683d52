package ual.ir.specialise;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Value;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Turns each call of a function value into a switch over direct calls, so that every later pass knows every callee. */
public final class Defunctionalisation {
    private Defunctionalisation() {}

    public static void run(Program program, Facts facts) {
        for (Function function : program.functions()) {
            Substitution results = new Substitution();
            for (Block block : List.copyOf(function.blocks())) {
                Builder builder = new Builder(function, block);
                for (Instruction instruction : block.takeInstructions()) {
                    if (instruction.op() == Op.APPLY) {
                        dispatch(program, builder, instruction, codesAt(instruction, facts), results);
                    } else {
                        builder.append(instruction);
                    }
                }
            }
            results.applyTo(function);
        }
        program.functionValues().clear();
    }

    private static List<Integer> codesAt(Instruction apply, Facts facts) {
        return facts.at(apply, 0).sitesOf(Kind.FUNCTION).stream()
                .map(Site::code)
                .distinct()
                .sorted()
                .toList();
    }

    private static void dispatch(
            Program program, Builder builder, Instruction apply, List<Integer> codes, Substitution results) {
        builder.setPlace(apply.place());
        Block join = new Block();
        for (Value result : apply.results()) {
            results.replace(result, join.addParameter(result.type(), result.name()));
        }
        Instruction choice =
                builder.emit(Op.SWITCH, new Attribute.Keys(codes), builder.integer(Op.CODE, apply.operand(0)));
        List<Block> cases = new ArrayList<>();
        for (int code : codes) {
            builder.moveTo(builder.function().addBlock());
            cases.add(builder.block());
            Function callee = Objects.requireNonNull(program.functionValues().get(code));
            builder.jump(join, builder.call(callee, apply.operands()));
        }
        builder.moveTo(builder.function().addBlock());
        cases.add(builder.block());
        builder.emit(Op.UNREACHABLE);
        cases.forEach(target -> choice.edges().add(Edge.to(target)));
        builder.function().blocks().add(join);
        builder.moveTo(join);
    }
}
