package ual.backend.armthumb.flow;

import java.util.List;
import java.util.Objects;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;
import ual.ir.Goal;

/** Makes constants without a literal where that is no dearer. */
final class ConstantLoads {
    private ConstantLoads() {}

    /** What stays a {@link Operation.SetConstant} becomes a literal. */
    static void expand(Code code, Core core, Goal goal) {
        Lives lives = new Lives(code);
        for (BasicBlock block : code.blocks()) {
            int[] live = lives.afterEachLine(block);
            List<Line> lines = List.copyOf(block.lines());
            block.lines().clear();
            for (int i = 0; i < live.length; i++) {
                Line line = lines.get(i);
                List<Plain> steps = line.operation() instanceof Operation.SetConstant set
                                && set.value().isNumber()
                        ? build(set.register(), set.value().offset(), (live[i] & Registers.FLAGS) == 0, core, goal)
                        : List.of();
                steps.forEach(step -> block.lines().add(line.with(step)));
                if (steps.isEmpty()) {
                    block.lines().add(line);
                }
            }
        }
    }

    private static List<Plain> build(int register, int number, boolean mayChangeFlags, Core core, Goal goal) {
        List<Plain> steps = mayChangeFlags ? Constants.build(register, number) : List.of();
        if (core.has(Form.MOVW) && steps.size() != 1) {
            Plain low = Plain.immediate(Form.MOVW, register, number & 0xFFFF);
            if (number >>> 16 == 0) {
                return List.of(low);
            } else if (steps.isEmpty() && goal == Goal.SPEED) {
                return List.of(low, Plain.immediate(Form.MOVT, register, number >>> 16));
            }
        }
        return steps;
    }

    /** Makes a constant from one that a register holds, where a single instruction will do. */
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
