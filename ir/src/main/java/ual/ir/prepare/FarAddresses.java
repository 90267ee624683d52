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
import ual.ir.Type;
import ual.ir.Value;

/**
 * An address plus an offset is a 32-bit integer, but a linker supplies only as many bytes as a pointer has. Where the sum
 * may lie outside those, the program computes it. What takes only the low bytes needs no such care.
 */
final class FarAddresses {
    private final Machine machine;

    FarAddresses(Machine machine) {
        this.machine = machine;
    }

    /** Before narrowing: a global that starts as such a sum is assigned it. */
    void assignGlobals(Program program) {
        for (Global global : program.globals()) {
            if (isFar(global.initial())) {
                Instruction store = new Instruction(Op.SET_GLOBAL, global, List.of(global.initial()), Place.NOWHERE);
                program.entry().entry().instructions().add(0, store);
                global.setInitial(Constant.ZERO);
            }
        }
    }

    private boolean isFar(Operand operand) {
        return operand instanceof Constant.Address address
                && !machine.pointerType().range().contains(address.range(machine));
    }

    /** After narrowing. */
    void compute(Function function, Block block) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            List<Operand> operands =
                    instruction.op() == Op.JUMP ? instruction.edges().get(0).arguments() : instruction.operands();
            for (int i = 0; i < operands.size(); i++) {
                if (isFar(operands.get(i))
                        && typeTaken(function, instruction, i).bytes() > machine.pointerBytes()) {
                    operands.set(i, sum(builder, (Constant.Address) operands.get(i)));
                }
            }
            builder.append(instruction);
        }
    }

    private Type typeTaken(Function function, Instruction instruction, int index) {
        return switch (instruction.op()) {
            case ADD, SUB, MUL, AND, OR, XOR, COPY -> instruction.result().type();
            case LOAD, STORE -> index < 2 ? machine.pointerType() : ((Access) instruction.attribute()).type();
            case CALL ->
                ((Function) instruction.attribute()).parameters().get(index).type();
            case RETURN -> function.resultTypes().get(index);
            case JUMP ->
                instruction.edges().get(0).target().parameters().get(index).type();
            default -> Type.I32;
        };
    }

    private Operand sum(Builder builder, Constant.Address address) {
        Value sum = builder.integer(Op.ADD, address.data().address(), Constant.of(address.offset()));
        sum.setRange(address.range(machine));
        return sum;
    }
}
