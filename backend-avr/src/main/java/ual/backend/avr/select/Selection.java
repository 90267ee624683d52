package ual.backend.avr.select;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.backend.avr.isa.Core;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.Source;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.Value;

/**
 * A program's machine code, before allocation.
 *
 * @param symbols of all its functions and of the helpers that they call
 * @param values for each function, the bytes of each of its values
 */
public record Selection(
        MachineProgram code,
        Map<MachineFunction, Symbol> symbols,
        Map<MachineFunction, Map<Value, List<Source>>> values) {
    public static Selection of(Program program, Core core, Goal goal) {
        MachineProgram code = new MachineProgram(program, goal);
        Helpers helpers = new Helpers(core, goal);
        Map<MachineFunction, Symbol> symbols = new LinkedHashMap<>();
        Map<MachineFunction, Map<Value, List<Source>>> values = new HashMap<>();
        for (Function function : code.calls().bottomUp()) {
            values.put(
                    code.function(function),
                    new Selector(function, code, helpers, core, goal).run(program.overflowHandler() != null));
            symbols.put(code.function(function), Symbol.of(function));
        }
        helpers.all().forEach(helper -> symbols.put(helper, new Label(helper.name())));
        return new Selection(code, symbols, values);
    }
}
