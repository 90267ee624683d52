package ual.backend.armthumb;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import ual.backend.armthumb.flow.Finishing;
import ual.backend.armthumb.instruction.GnuSyntax;
import ual.backend.armthumb.instruction.LiteralPools;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.select.RamLayout;
import ual.backend.armthumb.select.Selector;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Allocator;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Virtual;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.Value;

/** Selects, allocates, finishes and links a program. */
final class Generator {
    private Generator() {}

    static Image generate(Program program, CortexM target, Goal goal, boolean isChecked) {
        GnuSyntax syntax = new GnuSyntax(target.core());
        List<Data> data = RamLayout.order(program.data());
        RamLayout ram = new RamLayout(new Linker(target.memory(), syntax, data), data);
        Selector.Selection selection = Selector.select(program, goal, target.core(), ram);
        MachineProgram selected = selection.program();

        Map<MachineFunction, Symbol> symbols = new HashMap<>();
        Set<Symbol> recursive = new HashSet<>();
        for (Function function : selected.calls().bottomUp()) {
            symbols.put(selected.function(function), Symbol.of(function));
            if (selected.calls().isRecursive(function)) {
                recursive.add(Symbol.of(function));
            }
        }
        RegisterFile file = registerFile(!recursive.isEmpty(), goal);
        List<AllocatedFunction> allocated = Allocator.allocate(selected.functions(), file, isChecked);

        // Scratch data comes last, so this moves nothing whose address the code has been given.
        int staticSlots = allocated.stream()
                .mapToInt(AllocatedFunction::staticSlots)
                .max()
                .orElse(0);
        Data slots = program.addData("static slots", Data.Section.SCRATCH, 4 * staticSlots, 4);
        if (staticSlots > 0) {
            data.add(slots);
        }
        Linker linker = new Linker(target.memory(), syntax, data);

        Startup startup = new Startup(linker, goal);
        DivisionRoutines divisions = new DivisionRoutines(goal);
        Expansion expansion = new Expansion(allocated, symbols, file, divisions, startup.exit());
        Finishing finishing = new Finishing(
                goal, target.core(), Symbol.of(slots), startup.overflow(), recursive::contains, ram::named, isChecked);
        StackBudget stack = new StackBudget(recursive);
        List<Routine> functions = new ArrayList<>();
        for (AllocatedFunction function : allocated) {
            Finishing.Finished finished = finishing.finish(() -> expansion.expand(function));
            stack.add(finished);
            noteHomes(function, selection.registers().getOrDefault(function.function(), Map.of()), linker);
            functions.add(finished.routine());
        }
        functions.addAll(divisions.routines());
        program.handlers().forEach((name, handler) -> {
            AllocatedFunction function = expansion.allocationOf(selected.function(handler));
            List<Integer> indexes = target.board().vectorsOf(name);
            int clobbers = Expansion.mask(function.clobbers());
            int saved = startup.vectors()
                    .add(indexes, Symbol.of(handler), clobbers, Symbol.of(slots), function.staticSlots());
            stack.addInterrupt(Symbol.of(handler), saved);
        });

        if (!target.secondStage().isEmpty()) {
            Routine loader =
                    SecondStage.routine(target.secondStage(), target.memory().origin());
            linker.addCode(loader.symbol(), loader.items());
        }
        for (Routine routine : LiteralPools.place(startup.surround(program, functions, stack))) {
            linker.addCode(routine.symbol(), routine.items());
        }
        return linker.link(stack.need(program, target.memory().ram().size()));
    }

    private static void noteHomes(AllocatedFunction function, Map<Value, Virtual> registers, Linker linker) {
        registers.forEach((value, virtual) -> {
            Location home = value.name().isEmpty() ? null : function.homes().of(virtual);
            if (home instanceof Location.Register register) {
                linker.noteHome(value, "r" + register.number());
            } else if (home instanceof Location.StackSlot || home instanceof Location.StaticSlot) {
                linker.noteHome(value, home instanceof Location.StackSlot ? "stack" : "RAM");
            }
        });
    }

    private static RegisterFile registerFile(boolean hasRecursion, Goal goal) {
        List<Integer> order = IntStream.range(0, Registers.SP)
                .filter(register -> !hasRecursion || register != Registers.STACK_BOUND)
                .boxed()
                .toList();
        double memoryCost = goal == Goal.SIZE ? 1.2 : 2;
        return new RegisterFile(
                order,
                RegisterSet.NONE,
                RegisterSet.range(0, 7),
                RegisterSet.range(4, 7),
                RegisterSet.range(0, 7),
                true,
                memoryCost,
                2 * memoryCost);
    }
}
