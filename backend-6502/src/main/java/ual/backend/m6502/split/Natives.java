package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Operand;

/**
 * What a board package may ask of this back end.
 *
 * <ul>
 *   <li>{@code call address [a [x [y]]] -> a carry}: calls a routine of the machine's ROM at a constant address.
 *   <li>{@code callKeepingIndexes}: the same, for one that is documented to leave X and Y alone.
 *   <li>{@code leave}: goes back to what started the program.
 * </ul>
 */
final class Natives {
    private Natives() {}

    static void split(ByteBuilder out, Values values, Instruction instruction, Signature leave) {
        String name = ((Attribute.Name) instruction.attribute()).text();
        switch (name) {
            case "leave" -> out.call(leave, List.of(), 0);
            case "call" -> call(out, values, instruction, false);
            case "callKeepingIndexes" -> call(out, values, instruction, true);
            default -> throw new IllegalArgumentException("the 6502 has no native '" + name + "'");
        }
    }

    private static void call(ByteBuilder out, Values values, Instruction instruction, boolean keepsIndexes) {
        List<Source> arguments = new ArrayList<>();
        for (Operand operand :
                instruction.operands().subList(1, instruction.operands().size())) {
            arguments.addAll(values.bytes(operand, 1));
        }
        Signature callee = new Signature("", ((Constant.Int) instruction.operand(0)).value(), arguments.size(), 1);
        callee.setKept(keepsIndexes, keepsIndexes);
        List<Source> results = out.call(callee, arguments, 1);
        out.setCarry(Carry.CHAIN);
        results.add(out.rotate(Kind.SHIFT_LEFT, Source.ZERO));
        for (int i = 0; i < instruction.results().size(); i++) {
            values.define(instruction.results().get(i), ByteBuilder.resize(results.subList(i, i + 1), 4));
        }
    }
}
