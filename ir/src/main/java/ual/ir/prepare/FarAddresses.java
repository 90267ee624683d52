package ual.ir.prepare;

import java.util.List;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Value;

/**
 * An address plus an offset is a 32-bit integer, but a linker supplies only as many bytes as a pointer has. Where the sum
 * may lie outside those, the program computes it. The address of an access needs no such care, as it wraps anyway.
 */
public final class FarAddresses {
    private final Machine machine;

    private FarAddresses(Machine machine) {
        this.machine = machine;
    }

    /** Nothing may fold constants after this. */
    public static void compute(Program program, Machine machine) {
        FarAddresses pass = new FarAddresses(machine);
        for (Global global : program.globals()) {
            if (pass.isFar(global.initial())) {
                Instruction store = new Instruction(Op.SET_GLOBAL, global, List.of(global.initial()), Place.NOWHERE);
                program.entry().entry().instructions().add(0, store);
                global.setInitial(Constant.ZERO);
            }
        }
        program.functions().forEach(function -> function.blocks().forEach(block -> pass.rewrite(function, block)));
    }

    private boolean isFar(Operand operand) {
        return operand instanceof Constant.Address address
                && !machine.pointerType().range().contains(address.range(machine));
    }

    private void rewrite(Function function, Block block) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            List<Operand> operands = instruction.operands();
            int first = instruction.attribute() instanceof Access ? 2 : 0;
            operands.subList(first, operands.size()).replaceAll(operand -> computed(builder, operand));
            instruction.edges().forEach(edge -> edge.arguments().replaceAll(argument -> computed(builder, argument)));
            builder.append(instruction);
        }
    }

    private Operand computed(Builder builder, Operand operand) {
        if (!(operand instanceof Constant.Address address) || !isFar(address)) {
            return operand;
        }
        Value sum = builder.integer(Op.ADD, address.data().address(), Constant.of(address.offset()));
        sum.setRange(address.range(machine));
        return sum;
    }
}
