package ual.backend.m6502;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.arrange.Arrangement;
import ual.backend.m6502.arrange.StackGuards;
import ual.backend.m6502.arrange.StackRoutines;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.check.PeepholeCheck;
import ual.backend.m6502.check.SelectionCheck;
import ual.backend.m6502.peephole.Peephole;
import ual.backend.m6502.place.Windows;
import ual.backend.m6502.place.ZeroPageData;
import ual.backend.m6502.select.Links;
import ual.backend.m6502.select.SelectedRoutine;
import ual.backend.m6502.select.Selection;
import ual.backend.m6502.split.Endings;
import ual.backend.m6502.split.Splitter;
import ual.backend.m6502.support.ZeroPage;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Image;
import ual.ir.Assembly;
import ual.ir.Data;
import ual.ir.Goal;
import ual.ir.Program;

/** Takes one program through the stages of the back end. */
final class Generator {
    /** What the saving and restoring of the machine's zero page costs. */
    private static final int BORROWING_CYCLES = 4000;

    private static final int BORROWING_BYTES = 20;

    private final Program program;
    private final Goal goal;
    private final boolean isChecked;
    private final M6502Target target;
    private final Links links;
    private final Endings endings = new Endings(support("program.leave"), support("program.restart"));
    private final StackRoutines large = new StackRoutines(support("stack.stash"), support("stack.unstash"));

    Generator(Program program, Goal goal, boolean isChecked, M6502Target target) {
        this.target = target;
        links = new Links(target.memory().flash() != null);
        this.program = program;
        this.goal = goal;
        this.isChecked = isChecked;
    }

    private static Signature support(String name) {
        return new Signature(name, Signature.LINKED, 0, 0);
    }

    Image generate() {
        Splitter splitter =
                new Splitter(program, goal, endings, target.computer().addresses());
        splitter.routines().forEach(routine -> Arrangement.run(routine, large, isChecked));
        StackGuards guards = new StackGuards(splitter.routines());
        List<SelectedRoutine> selected = new ArrayList<>();
        splitter.routines().forEach(routine -> selected.add(Selection.select(routine, goal, links)));
        if (isChecked) {
            selected.forEach(SelectionCheck::run);
        }

        ZeroPage zeroPage = new ZeroPage(
                target.computer(),
                guards.areNeeded(),
                splitter.squares() != null,
                program.functions().stream()
                        .flatMap(function -> function.instructions().stream())
                        .anyMatch(instruction -> instruction.attribute() instanceof Assembly));
        Windows windows = placeCells(selected, zeroPage);
        ZeroPageData data = new ZeroPageData(program, selected, goal);
        Data savedZeroPage = placeData(data, zeroPage, windows.used());

        List<Linking.Code> code = new ArrayList<>();
        for (SelectedRoutine routine : selected) {
            List<Item> items = new ArrayList<>(windows.code(routine.routine().signature()));
            items.replaceAll(data::shorten);
            Set<Label> entrances = routine.entrances();
            List<Item> optimised =
                    Peephole.shortenJumps(Peephole.optimise(items, entrances, goal == Goal.SPEED), entrances);
            if (isChecked) {
                PeepholeCheck.run(routine.routine().signature().name(), items, optimised, entrances);
            }
            code.add(new Linking.Code(routine, optimised));
        }
        Linking.Plan plan = new Linking.Plan(
                splitter, guards, links, endings, large, windows.inlineCode(), data.addresses(), savedZeroPage);
        return new Linking(program, target, plan, code, goal).link();
    }

    /** Handlers never interrupt one another, so they share one set of windows, and the rest of the program another. */
    private Windows placeCells(List<SelectedRoutine> routines, ZeroPage zeroPage) {
        Windows windows = new Windows(program, isChecked);
        List<SelectedRoutine> interrupting = routines.stream()
                .filter(each -> each.routine().isInterrupting())
                .toList();
        if (!interrupting.isEmpty()) {
            List<Integer> addresses = zeroPage.addressesForHandlers();
            windows.place(interrupting, addresses.subList(1, addresses.size()), addresses.get(0));
        }
        List<Integer> left = zeroPage.addresses();
        left.removeIf(windows.used()::get);
        windows.place(
                routines.stream()
                        .filter(each -> !each.routine().isInterrupting())
                        .toList(),
                left,
                target.computer().zeroPage().scratch());
        return windows;
    }

    /** Gives the place where the machine's zero page is to be kept, if it must be. */
    private @Nullable Data placeData(ZeroPageData data, ZeroPage zeroPage, BitSet used) {
        BitSet free = zeroPage.idle();
        free.andNot(used);
        data.place(free);
        int costOfBorrowing = goal == Goal.SPEED ? BORROWING_CYCLES : BORROWING_BYTES;
        if (zeroPage.borrowed().isEmpty()
                || (!used.intersects(zeroPage.borrowed()) && data.unrealised() <= costOfBorrowing)) {
            return null;
        }
        free.or(zeroPage.borrowed());
        free.andNot(used);
        data.place(free);
        return program.addData(
                "system.zeroPage",
                Data.Section.SCRATCH,
                target.computer().zeroPage().borrowed().size(),
                1);
    }
}
