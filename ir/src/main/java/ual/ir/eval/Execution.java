package ual.ir.eval;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Arithmetic;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.Type;
import ual.ir.Value;

/** One run of a program. It keeps its own call stack, so the program's recursion is not Java's. */
final class Execution {
    private static final int DEEPEST = 20_000;
    private static final int CALLERS_SHOWN = 4;

    private static final class Activation {
        private final Routine routine;
        private final Object[] slots;
        private int next;

        Activation(Routine routine) {
            this.routine = routine;
            this.slots = new Object[routine.values.size()];
        }

        Routine.Step current() {
            return routine.steps.get(Math.max(0, next - 1));
        }
    }

    private final Program program;
    private final @Nullable RuntimeLibrary runtime;
    private final HostBoard board;
    private final Watch watch;
    private final Set<Function> own;
    private final Memory memory;
    private final Heap heap;
    private final Map<Function, Routine> routines = new HashMap<>();
    private final Map<String, Function> linked = new HashMap<>();
    private final Map<Global, Object> globals = new HashMap<>();
    private final Deque<Activation> calls = new ArrayDeque<>();
    private List<Object> returned = List.of();
    private long steps;

    /** How many calls lie below the handler that is running; 0 if none is. */
    private int interruptedAt;

    Execution(Program program, Machine machine, @Nullable RuntimeLibrary runtime, HostBoard board, Watch watch) {
        this.watch = watch;
        this.own = new HashSet<>(program.functions());
        this.program = program;
        this.runtime = runtime;
        this.board = board;
        this.memory = new Memory(program, machine);
        this.heap = new Heap(machine.ramBytes());
    }

    Outcome run(Function function, List<Object> arguments, long stepLimit) {
        try {
            enter(function, arguments);
            while (!calls.isEmpty()) {
                if (++steps > stepLimit) {
                    return outcome(-1, Outcome.STEP_LIMIT);
                }
                try {
                    if (board.tick(interruptedAt > 0)) {
                        interrupt();
                    }
                    step(calls.element());
                } catch (Halt.Faulted fault) {
                    calls.clear();
                    interruptedAt = Integer.MAX_VALUE;
                    callByName(fault.handler, fault.location == 0 ? List.of() : List.of(fault.location));
                }
            }
            return outcome(0, null);
        } catch (Halt.Exit exit) {
            return outcome(exit.status, null);
        } catch (Halt halt) {
            return outcome(-1, halt.getMessage() + whereabouts());
        }
    }

    private void interrupt() {
        Function handler = program.handlers().get("timer");
        if (handler != null) {
            interruptedAt = calls.size();
            enter(handler, List.of());
        }
    }

    private Outcome outcome(int status, @Nullable String problem) {
        List<Integer> results = new ArrayList<>();
        for (Object value : returned) {
            if (value instanceof Integer integer) {
                results.add(integer);
            }
        }
        return new Outcome(board.output(), status, results, problem);
    }

    private String whereabouts() {
        StringBuilder text = new StringBuilder();
        for (Activation activation : calls.stream().limit(CALLERS_SHOWN).toList()) {
            Instruction instruction = activation.current().instruction;
            Place place = instruction.place();
            text.append("\n  at ").append(instruction.op().name().toLowerCase(Locale.ROOT));
            text.append(", instruction ").append(activation.next).append(" of ").append(activation.routine.name);
            text.append(place.line() == 0 ? "" : " (" + place.file() + ":" + place.line() + ")");
        }
        return text.toString();
    }

    private Object meaning(Constant constant) {
        Object object = constant instanceof Constant.Address address ? memory.address(address) : heap.of(constant);
        watch.names(constant, object);
        return object;
    }

    private void enter(Function function, List<Object> arguments) {
        if (calls.size() == DEEPEST) {
            Function handler = program.overflowHandler();
            if (handler == null) {
                throw Halt.Faulted.callStackOverflow();
            }
            calls.clear();
            enter(handler, List.of());
            return;
        }
        Activation activation = new Activation(routines.computeIfAbsent(
                function, f -> new Routine(f, this::meaning, own.contains(f) ? watch : new Watch() {})));
        activation.routine.watch.enters(function);
        write(activation, activation.routine.parameters, arguments);
        calls.push(activation);
    }

    private void callByName(String name, List<Object> arguments) {
        arguments.forEach(Heap::integer);
        if (runtime == null) {
            give(board.call(name, arguments));
        } else {
            enter(linked.computeIfAbsent(name, runtime::link), arguments);
        }
    }

    /** Ends the call that is being evaluated, or the run. */
    private void give(List<Object> results) {
        Activation caller = calls.peek();
        if (caller == null) {
            returned = results;
        } else if (caller.current().instruction.op() == Op.CHECK) {
            throw new Halt.Problem("the function of a failed check returned");
        } else {
            write(caller, caller.current().results, results);
        }
    }

    private void step(Activation frame) {
        Routine.Step step = frame.routine.steps.get(frame.next++);
        Instruction instruction = step.instruction;
        List<Object> operands = read(frame, step.operands);
        step.check.accept(operands);
        if (instruction.op().isArithmetic()) {
            write(frame, step.results[0], arithmetic(instruction.op(), operands));
            return;
        }
        switch (instruction.op()) {
            case JUMP -> follow(frame, step.ways.get(0));
            case BRANCH -> follow(frame, step.ways.get(Heap.isTrue(operands.get(0)) ? 0 : 1));
            case SWITCH -> follow(frame, chosen(step, Heap.integer(operands.get(0))));
            case RETURN -> {
                frame.routine.watch.returns(frame.routine.function, operands);
                calls.pop();
                if (interruptedAt > 0 && calls.size() == interruptedAt) {
                    interruptedAt = 0;
                    board.restartPeriod();
                } else {
                    give(operands);
                }
            }
            case UNREACHABLE -> throw new Halt.Problem("unreachable code was reached");
            case CALL -> enter((Function) instruction.attribute(), operands);
            case APPLY -> enter(functionOf(operands.get(0)), operands);
            case NATIVE -> callNative(frame, instruction, operands);
            case RUNTIME -> callByName(((Attribute.Name) instruction.attribute()).text(), operands);
            case CHECK -> {
                if (!Heap.isTrue(operands.get(0))) {
                    enter((Function) instruction.attribute(), operands.subList(1, operands.size()));
                }
            }
            case ASSUME -> {
                if (!Heap.isTrue(operands.get(0))) {
                    throw new Halt.Problem("an assumption is false");
                }
            }
            case GET_GLOBAL ->
                write(
                        frame,
                        step.results[0],
                        globals.computeIfAbsent((Global) instruction.attribute(), global -> meaning(global.initial())));
            case SET_GLOBAL -> globals.put((Global) instruction.attribute(), operands.get(0));
            case LOAD, STORE -> access(frame, step, operands);
            default -> {
                Object result = heap.apply(instruction, operands);
                frame.routine.watch.finishes(instruction, operands, result);
                if (step.results.length > 0) {
                    write(frame, step.results[0], result);
                }
            }
        }
    }

    private void callNative(Activation frame, Instruction instruction, List<Object> operands) {
        if (board.hasAnyDevices && program.level() != Level.DYNAMIC) {
            if (frame.routine.steps.get(frame.next).instruction.op() == Op.UNREACHABLE) {
                throw new Halt.Exit(0);
            }
            give(instruction.results().stream()
                    .<Object>map(result -> board.noise())
                    .toList());
        } else if (instruction.attribute() instanceof Attribute.Name name) {
            give(board.call(name.text(), operands));
        } else {
            throw board.hasAnyDevices ? new Halt.Exit(0) : new Halt.Problem("inline assembly cannot be evaluated");
        }
    }

    private Function functionOf(Object value) {
        Function function = program.functionValues().get(Heap.code(value));
        if (function == null) {
            throw new Halt.Problem("no function has the code " + Heap.code(value));
        }
        return function;
    }

    private static Routine.Way chosen(Routine.Step step, int value) {
        List<Integer> keys = ((Attribute.Keys) step.instruction.attribute()).values();
        int found = keys.indexOf(value);
        if (found < 0 && step.ways.size() == keys.size()) {
            throw new Halt.Problem("a switch without a default has no key " + value);
        }
        return step.ways.get(found < 0 ? keys.size() : found);
    }

    private void access(Activation frame, Routine.Step step, List<Object> operands) {
        Access access = (Access) step.instruction.attribute();
        int sum = Heap.integer(operands.get(0)) + Heap.integer(operands.get(1));
        if (step.instruction.operand(0) instanceof Constant.Address base) {
            memory.checkWithin(base.data(), access, sum);
        }
        if (step.instruction.op() == Op.LOAD) {
            boolean isMadeUp = board.hasAnyDevices && memory.isOfDevice(access, sum);
            write(frame, step.results[0], isMadeUp ? access.type().wrap(board.noise()) : memory.load(access, sum));
        } else {
            memory.store(access, sum, Heap.integer(operands.get(2)));
        }
    }

    private Object arithmetic(Op op, List<Object> operands) {
        Object a = operands.get(0);
        Object b = operands.size() > 1 ? operands.get(1) : a;
        if (!(a instanceof Integer left && b instanceof Integer right)) {
            return switch (op) {
                case COPY -> a;
                case EQ, NE -> Heap.equal(a, b) == (op == Op.EQ) ? 1 : 0;
                case LT, LE -> Arithmetic.apply(op, Heap.compare(a, b), 0);
                default -> throw new Halt.Problem("the operands are " + Heap.kindOf(a) + " and " + Heap.kindOf(b));
            };
        }
        int limit = operands.size() > 2 ? Heap.integer(operands.get(2)) : 0;
        boolean isAllowed =
                switch (op) {
                    case DIV, MOD -> right != 0;
                    case SHL, SHR, USHR -> program.level() != Level.MACHINE || (right >= 0 && right < Integer.SIZE);
                    case STEP -> Arithmetic.apply(Op.CAN_STEP, left, right, limit) != 0;
                    default -> true;
                };
        if (!isAllowed) {
            throw new Halt.Problem("the operands " + left + " and " + right + " are not allowed");
        }
        return Arithmetic.apply(op, left, right, limit);
    }

    private static void follow(Activation frame, Routine.Way way) {
        List<Object> arguments = read(frame, way.arguments);
        way.check.accept(arguments);
        write(frame, way.parameters, arguments);
        frame.next = way.target;
    }

    private static List<Object> read(Activation frame, int[] slots) {
        Object[] values = new Object[slots.length];
        for (int i = 0; i < slots.length; i++) {
            values[i] = read(frame, slots[i]);
        }
        return Arrays.asList(values);
    }

    private static Object read(Activation frame, int slot) {
        Object value = slot < 0 ? frame.routine.constants.get(~slot) : frame.slots[slot];
        if (value == null) {
            throw new Halt.Problem("a value is used before its definition");
        }
        return value;
    }

    private static void write(Activation frame, int[] slots, List<Object> values) {
        if (slots.length != values.size()) {
            throw new Halt.Problem(frame.routine.name + " gets " + values.size() + " values for " + slots.length);
        }
        for (int i = 0; i < slots.length; i++) {
            write(frame, slots[i], values.get(i));
        }
    }

    private static void write(Activation frame, int slot, Object result) {
        Value value = frame.routine.values.get(slot);
        Object held = result;
        if (value.type() != Type.ANY) {
            int integer = value.type().wrap(Heap.integer(result));
            if (!value.range().contains(integer)) {
                throw new Halt.Problem(
                        "the value " + value.name() + " is " + integer + ", outside its " + value.range());
            }
            held = value.type() == Type.I32 ? result : integer;
        }
        frame.routine.checks.get(slot).accept(held);
        frame.slots[slot] = held;
    }
}
