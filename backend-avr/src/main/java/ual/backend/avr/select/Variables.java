package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.codegen.machine.MachineProgram;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Program;
import ual.ir.Type;

/** Ranks the data by how often they are reached. */
public final class Variables {
    private Variables() {}

    /** The scalars, which gain from a register, and the arrays that a byte indexes, which gain from a page. */
    public static List<Data> busiestFirst(Program program, MachineProgram code) {
        Map<Function, Double> calls = new HashMap<>();
        Map<Data, Double> traffic = new LinkedHashMap<>();
        calls.put(program.entry(), 1.0);
        List<Function> bottomUp = code.calls().bottomUp();
        for (int i = bottomUp.size() - 1; i >= 0; i--) {
            Function function = bottomUp.get(i);
            double runs = calls.getOrDefault(function, 0.0) * (code.calls().isRecursive(function) ? 8 : 1);
            for (Block block : function.blocks()) {
                double frequency = runs * code.block(block).frequency();
                for (Instruction instruction : block.instructions()) {
                    Function callee = instruction.callee();
                    if (callee != null) {
                        calls.merge(callee, frequency, Double::sum);
                    } else if (instruction.attribute() instanceof Access
                            && instruction.operand(0) instanceof Constant.Address address
                            && (address.data().isScalar()
                                    || instruction.operand(1).type() == Type.U8)) {
                        traffic.merge(address.data(), frequency, Double::sum);
                    }
                }
            }
        }
        List<Data> variables = new ArrayList<>(traffic.keySet());
        variables.sort(Comparator.comparingDouble(variable -> -traffic.getOrDefault(variable, 0.0)));
        return variables;
    }
}
