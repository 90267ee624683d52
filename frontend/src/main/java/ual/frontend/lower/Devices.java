package ual.frontend.lower;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Global;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * Lowers the library's pins, clock, cursor and interrupts. Ranges are checked at the call, where constants fold, and the
 * board's raw packages do the rest.
 */
final class Devices {
    private static final int LAST_PIN_MODE = 2;
    private static final int BOTH_EDGES = 3;
    private static final int LARGEST_READING = 0x3FF;
    private static final int SHORTEST_PERIOD = 10;
    private static final int LONGEST_PERIOD = 4_000_000;

    private final Frame frame;
    private final Code code;

    Devices(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    /** The member of a raw package that a board must have for this function; null if it is not one of the devices'. */
    static @Nullable String need(Builtin builtin) {
        return switch (builtin) {
            case CON_CLS -> "screen.Clear";
            case CON_AT, CON_PRINTAT -> "screen.Move";
            case SYS_MILLIS -> "clock.Millis";
            case SYS_SLEEP -> "clock.Sleep";
            case SYS_REBOOT -> "board.Reboot";
            case SYS_ON_TIMER -> "timer.Start";
            case SYS_ON_PIN -> "edges.Watch";
            case SYS_ON_RASTER -> "raster.Start";
            case SYS_CRITICAL -> "interrupts.Disable";
            case IO_LED -> "pins.LED";
            case IO_PIN_MODE -> "pins.Mode";
            case IO_WRITE_PIN -> "pins.Write";
            case IO_READ_PIN -> "pins.Read";
            case IO_READ_ANALOG -> "analog.Read";
            case IO_WRITE_PWM -> "analog.Write";
            default -> null;
        };
    }

    /** The kinds of the arguments have been checked. */
    ValueList call(Builtin builtin, List<Operand> arguments) {
        Operand a = arguments.isEmpty() ? Constant.NIL : arguments.get(0);
        Operand b = arguments.size() < 2 ? Constant.NIL : arguments.get(1);
        Calls calls = frame.calls();
        switch (builtin) {
            case CON_CLS -> calls.library("screen.Clear");
            case CON_AT, CON_PRINTAT -> {
                calls.library("screen.Move", within(a, 0, 0xFF), within(b, 0, 0xFF));
                arguments.subList(2, arguments.size()).forEach(new Formats(frame)::print);
            }
            case SYS_SLEEP -> calls.library("clock.Sleep", within(a, 0, Integer.MAX_VALUE));
            case SYS_REBOOT -> {
                calls.library("board.Reboot");
                code.emit(Op.UNREACHABLE);
            }
            case SYS_ON_TIMER -> {
                code.when(b, () -> within(a, SHORTEST_PERIOD, LONGEST_PERIOD));
                handle("events.OnTimer", arguments);
            }
            case SYS_ON_PIN -> {
                code.check(Fault.BAD_ARGUMENT, calls.library("edges.CanWatch", pin(a)));
                within(b, 1, BOTH_EDGES);
                handle("events.OnPin", arguments);
            }
            case SYS_ON_RASTER -> {
                within(a, 0, constant("raster.LINES") - 1);
                handle("events.OnRaster", arguments);
            }
            case IO_PIN_MODE -> calls.library("pins.Mode", pin(a), within(b, 0, LAST_PIN_MODE));
            case IO_WRITE_PIN -> calls.library("pins.Write", pin(a), code.not(code.not(b)));
            case IO_WRITE_PWM -> {
                code.check(Fault.BAD_ARGUMENT, calls.library("analog.CanWrite", pin(a)));
                calls.library("analog.Write", a, within(b, 0, 0xFF));
            }
            case SYS_CRITICAL -> {
                return critical(() -> frame.linker().functionValues().apply(frame, a, ValueList.EMPTY));
            }
            default -> {
                return ValueList.of(read(builtin, a));
            }
        }
        return ValueList.EMPTY;
    }

    /** Inference does not see into raw code, so a mask tells it the range. */
    private Operand read(Builtin builtin, Operand argument) {
        Calls calls = frame.calls();
        return switch (builtin) {
            case SYS_MILLIS -> calls.library("events.Millis");
            case IO_LED ->
                frame.linker().runtime().global("pins.LED") == null
                        ? calls.library("pins.LED")
                        : Constant.of(constant("pins.LED"));
            case IO_READ_PIN -> code.arithmetic(Op.AND, calls.library("pins.Read", pin(argument)), Constant.ONE);
            case IO_READ_ANALOG -> {
                code.check(Fault.BAD_ARGUMENT, calls.library("analog.CanRead", pin(argument)));
                yield code.arithmetic(Op.AND, calls.library("analog.Read", argument), Constant.of(LARGEST_READING));
            }
            default -> throw new IllegalArgumentException(builtin + " is not a device's");
        };
    }

    private void handle(String registrar, List<Operand> arguments) {
        frame.loseControl();
        frame.calls().library(registrar, arguments);
    }

    /** Lowers the body with interrupts off. */
    ValueList critical(Supplier<ValueList> body) {
        Operand earlier = frame.calls().library("interrupts.Disable");
        ValueList results = body.get();
        frame.calls().library("interrupts.Restore", earlier);
        return results;
    }

    private Operand pin(Operand number) {
        return within(number, 0, constant("pins.COUNT") - 1);
    }

    private Operand within(Operand integer, int least, int greatest) {
        code.check(Fault.BAD_ARGUMENT, code.arithmetic(Op.LE, Constant.of(least), integer));
        if (greatest < Integer.MAX_VALUE) {
            code.check(Fault.BAD_ARGUMENT, code.arithmetic(Op.LE, integer, Constant.of(greatest)));
        }
        return integer;
    }

    private int constant(String name) {
        Global global = frame.linker().runtime().global(name);
        if (global != null && frame.linker().constant(global, Dialect.RAW) instanceof Constant.Int known) {
            return known.value();
        }
        throw new IllegalStateException("the board must define the constant " + name);
    }
}
