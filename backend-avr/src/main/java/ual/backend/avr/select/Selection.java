package ual.backend.avr.select;

import java.util.LinkedHashMap;
import java.util.Map;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineProgram;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;

/**
 * A program's machine code, before allocation.
 *
 * @param symbols of all its functions and of the helpers that they call
 */
public record Selection(MachineProgram code, Map<MachineFunction, Symbol> symbols) {
    public static Selection of(Program program, Goal goal) {
        MachineProgram code = new MachineProgram(program, goal);
        Helpers helpers = new Helpers(goal);
        Map<MachineFunction, Symbol> symbols = new LinkedHashMap<>();
        for (Function function : code.calls().bottomUp()) {
            new Selector(function, code, helpers, goal).run(program.overflowHandler() != null);
            symbols.put(code.function(function), Symbol.of(function));
        }
        helpers.all().forEach(helper -> symbols.put(helper, new Label(helper.name())));
        return new Selection(code, symbols);
    }
}
