package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.Span;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Values;
import ual.ir.Assembly;
import ual.ir.Constant;
import ual.ir.Cpu;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/** Lowers inline assembly. Values are wrapped to their slots' types on both sides, which shows the passes their widths. */
final class InlineAssembly {
    private InlineAssembly() {}

    static ValueList lower(Frame frame, Assembly assembly, Values inputs, Span at) {
        Cpu cpu = frame.linker().settings().sources().cpu();
        if (frame.code().dialect() == Dialect.RAW && cpu != assembly.cpu()) {
            throw Failure.at(at, "`asm." + assembly.cpu().member() + "` is not for this board's CPU");
        }
        Code code = frame.code();
        List<Operand> values = frame.calls().values(inputs, Calls.ALL).fixed();
        code.at(at);
        List<Operand> operands = new ArrayList<>();
        for (Assembly.Slot slot : assembly.slots()) {
            if (slot.isRead()) {
                Operand value = values.get(operands.size());
                code.expect(value, Kinds.INTEGER);
                operands.add(wrap(code, code.asInteger(value), slot.type()));
            }
        }
        Instruction instruction = code.builder().emit(Op.NATIVE, assembly, operands);
        List<Operand> results = new ArrayList<>();
        for (Assembly.Slot slot : assembly.slots()) {
            if (slot.isWritten()) {
                results.add(wrap(code, instruction.addResult(new Value(Type.I32)), slot.type()));
            }
        }
        return ValueList.of(results);
    }

    private static Operand wrap(Code code, Operand value, Type type) {
        return switch (type) {
            case U8, U16 -> code.arithmetic(Op.AND, value, Constant.of(type.wrap(-1)));
            case I8 -> code.arithmetic(Op.SEXT8, value);
            case I16 -> code.arithmetic(Op.SEXT16, value);
            case I32, ANY -> value;
        };
    }
}
