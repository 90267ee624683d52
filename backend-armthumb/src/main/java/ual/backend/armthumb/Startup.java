package ual.backend.armthumb;

import static ual.backend.armthumb.instruction.Registers.SP;
import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.select.Selected;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.codegen.link.Linker;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;

/** The code round a program: the vectors, the reset handler, and the ways out. */
final class Startup {
    private static final int SYS_EXIT_EXTENDED = 0x20;
    private static final int APPLICATION_EXIT = 0x20026;
    private static final int SEMIHOSTING = 0xAB;

    private final Linker linker;
    private final Goal goal;
    private final Label reset = new Label("reset");
    private final Label exit = new Label("exit");
    private final Label park = new Label("park");
    private final Label overflow = new Label("stack overflow");
    private final Vectors vectors = new Vectors(reset, park);

    Startup(Linker linker, Goal goal) {
        this.linker = linker;
        this.goal = goal;
    }

    Vectors vectors() {
        return vectors;
    }

    Symbol exit() {
        return exit;
    }

    Symbol overflow() {
        return overflow;
    }

    /** All the routines, in their order in flash. The reset handler falls into the program's entry. */
    List<Routine> surround(Program program, List<Routine> functions, StackBudget stack) {
        Symbol entry = Symbol.of(program.entry());
        List<Routine> routines = new ArrayList<>(List.of(vectors.table(), resetHandler(stack)));
        functions.stream().filter(routine -> routine.symbol().equals(entry)).forEach(routines::add);
        routines.add(exitRoutine());
        if (stack.hasRecursion()) {
            routines.add(overflowRoutine(program));
        }
        functions.stream().filter(routine -> !routine.symbol().equals(entry)).forEach(routines::add);
        routines.addAll(vectors.wrappers());
        for (int i = 1; i < routines.size(); i++) {
            List<Item> items = new ArrayList<>(routines.get(i - 1).items());
            if (!items.isEmpty()
                    && items.get(items.size() - 1)
                            .equals(Branch.to(routines.get(i).symbol()))) {
                routines.set(i - 1, new Routine(routines.get(i - 1).symbol(), items.subList(0, items.size() - 1)));
            }
        }
        return routines;
    }

    private Routine resetHandler(StackBudget stack) {
        List<Item> code = new ArrayList<>();
        int initialisedWords = linker.initialisedBytes() / 4;
        int zeroedWords = linker.zeroedBytes() / 4;
        if (initialisedWords + zeroedWords > 0) {
            setNumber(code, 0, linker.ramAddress(Boundary.DATA_START));
        }
        if (initialisedWords > 0) {
            code.add(LiteralLoad.of(2, Expression.of(Boundary.DATA_IMAGE)));
            int step = goal == Goal.SPEED && initialisedWords >= 8 ? 4 : 1;
            repeat(code, initialisedWords / step, copy(step));
            if (initialisedWords % step > 0) {
                code.addAll(copy(initialisedWords % step));
            }
        }
        if (zeroedWords > 0) {
            clear(code, zeroedWords);
        }
        if (stack.hasRecursion()) {
            code.add(LiteralLoad.of(0, new Expression(Boundary.STACK_LIMIT, stack.margin())));
            code.add(Plain.of(Form.MOV, Registers.STACK_BOUND, 0));
        }
        return new Routine(reset, code);
    }

    private static List<Item> copy(int words) {
        int list = ((1 << words) - 1) << 3;
        return List.of(Plain.immediate(Form.LDM, 2, list), Plain.immediate(Form.STM, 0, list));
    }

    /** It may clear up to 32 bytes too many. Nothing there has a value yet, and the stack alone is larger. */
    private void clear(List<Item> code, int words) {
        int width = goal != Goal.SPEED ? 1 : words >= 16 ? 4 : words >= 4 ? 2 : 1;
        int stores = width == 4 || words == 2 ? 2 : 1;
        for (int i = 0; i < width; i++) {
            setNumber(code, 2 + i, 0);
        }
        int step = width * stores;
        Item store = Plain.immediate(Form.STM, 0, ((1 << width) - 1) << 2);
        int turns = (words + step - 1) / step;
        repeat(code, turns, Collections.nCopies(stores, store));
    }

    private static void repeat(List<Item> code, int turns, List<Item> body) {
        if (turns * body.size() <= body.size() + 3) {
            Collections.nCopies(turns, body).forEach(code::addAll);
            return;
        }
        Label loop = new Label();
        setNumber(code, 1, turns);
        code.add(loop);
        code.addAll(body);
        code.addAll(List.of(Plain.add(1, 1, -1), new Branch(Condition.NE, loop)));
    }

    private static void setNumber(List<Item> code, int register, int number) {
        List<Plain> steps = Constants.build(register, number);
        code.addAll(steps.isEmpty() ? List.of(LiteralLoad.of(register, Expression.of(number))) : steps);
    }

    /** With no debugger the breakpoint is a hard fault, whose handler is the same endless loop. */
    private Routine exitRoutine() {
        List<Item> code = silence();
        code.addAll(List.of(
                LiteralLoad.of(0, Expression.of(APPLICATION_EXIT)),
                Plain.immediate(Form.PUSH, bit(0) | bit(Selected.Stop.STATUS)),
                Plain.of(Form.MOV, 1, SP),
                Plain.immediate(Form.MOVS_IMMEDIATE, 0, SYS_EXIT_EXTENDED),
                Plain.immediate(Form.BKPT, SEMIHOSTING),
                park,
                Branch.to(park)));
        return new Routine(exit, code);
    }

    private List<Item> silence() {
        return new ArrayList<>(vectors.hasInterrupts() ? List.of(Plain.immediate(Form.CPSID, 0)) : List.of());
    }

    private Routine overflowRoutine(Program program) {
        Function handler = program.overflowHandler();
        List<Item> code = silence();
        code.add(LiteralLoad.of(0, Expression.of(Boundary.STACK_TOP)));
        code.add(Plain.of(Form.MOV, SP, 0));
        code.add(Branch.to(handler == null ? park : Symbol.of(handler)));
        return new Routine(overflow, code);
    }
}
