package ual.backend.armthumb.flow;

import java.util.List;
import java.util.Objects;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;

/** Makes a constant from one that a register holds, where a single instruction will do. */
final class ConstantLoads {
    private ConstantLoads() {}

    static List<Operation> derive(Operation operation, Contents contents, int liveAfter) {
        if (!(operation instanceof Operation.SetConstant set)
                || (liveAfter & Registers.FLAGS) != 0
                || (set.value().isNumber() && Constants.isByte(set.value().offset()))) {
            return List.of(operation);
        }
        for (int register = 0; register < Registers.SP; register++) {
            Expression held = contents.constantIn(register);
            if (held != null && Objects.equals(held.symbol(), set.value().symbol())) {
                Plain way = way(set.register(), set.value(), register, held.offset());
                if (way.isEncodable()) {
                    return List.of(way);
                }
            }
        }
        return List.of(operation);
    }

    private static Plain way(int to, Expression wanted, int from, int held) {
        int number = wanted.offset();
        int shift = Integer.numberOfTrailingZeros(number) - Integer.numberOfTrailingZeros(held);
        if (number == held) {
            return Plain.of(Form.MOV, to, from);
        } else if (wanted.isNumber() && shift > 0 && held << shift == number) {
            return Plain.immediate(Form.LSLS_IMMEDIATE, to, from, shift);
        } else if (wanted.isNumber() && shift < 0 && held >>> -shift == number) {
            return Plain.immediate(Form.LSRS_IMMEDIATE, to, from, -shift);
        }
        return Plain.add(to, from, number - held);
    }
}
