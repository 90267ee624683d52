package ual.interpreter.library;

import static ual.interpreter.library.Native.result;
import static ual.interpreter.library.Native.results;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import ual.frontend.tree.Builtin;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/**
 * A board with nothing joined to its pins. Its time is made up, so that every run is the same: a call or a round of a
 * loop takes a microsecond. Interrupts come only at those steps, during a sleep, and when a pin changes.
 */
public final class Board {
    private static final int PINS = 70;
    private static final int LED = 13;
    private static final int OUTPUT = 1;
    private static final int INPUT_PULLUP = 2;
    private static final int RISING = 1;
    private static final int FALLING = 2;
    private static final int MILLISECOND = 1000;

    /** The picture of a PAL C64. */
    private static final int RASTER_LINES = 312;

    private static final int LINE_TIME = 64;

    private static final class Alarm {
        private Object action = Nil.NIL;
        private long period = 1;
        private long due = Long.MAX_VALUE;

        void set(Object newAction, long first, long newPeriod) {
            action = newAction;
            period = newPeriod;
            due = newAction == Nil.NIL ? Long.MAX_VALUE : first;
        }
    }

    private record Watch(int edges, Callable action) {}

    private final Consumer<PinChange> trace;
    private final BiConsumer<Callable, Object[]> interrupt;
    private final LongConsumer pause;
    private final int[] modes = new int[PINS];
    private final boolean[] latches = new boolean[PINS];
    private final int[] duties = new int[PINS];
    private final Map<Integer, Watch> watches = new TreeMap<>();
    private final NavigableSet<Integer> edgesSeen = new TreeSet<>();
    private final Alarm timer = new Alarm();
    private final Alarm raster = new Alarm();
    private boolean isMasked;
    private long now;

    /**
     * Makes the board of one run.
     *
     * @param interrupt calls a handler with its arguments
     * @param pause is told how many microseconds of a sleep go by
     */
    public Board(Consumer<PinChange> trace, BiConsumer<Callable, Object[]> interrupt, LongConsumer pause) {
        this.trace = trace;
        this.interrupt = interrupt;
        this.pause = pause;
    }

    public void tick() {
        if (++now >= nextAlarm()) {
            serve();
        }
    }

    public void visitHandlers(Consumer<Object> visitor) {
        visitor.accept(timer.action);
        visitor.accept(raster.action);
        watches.values().forEach(watch -> visitor.accept(watch.action));
    }

    /** The kinds of the arguments have been checked. */
    Object[] call(Builtin builtin, Object a, Object b, Object c) {
        switch (builtin) {
            case SYS_SLEEP -> sleepUntil(now + (long) within((int) a, 0, Integer.MAX_VALUE) * MILLISECOND);
            case SYS_REBOOT -> throw new Reboot();
            case SYS_ON_TIMER -> timer.set(b, now + (int) a, b == Nil.NIL ? 1 : within((int) a, 10, 4_000_000));
            case SYS_ON_RASTER -> {
                long frame = (long) RASTER_LINES * LINE_TIME;
                long start = (long) within((int) a, 0, RASTER_LINES - 1) * LINE_TIME;
                raster.set(b, now + 1 + Math.floorMod(start - now - 1, frame), frame);
            }
            case SYS_ON_PIN -> watch(pin(a), within((int) b, RISING, RISING | FALLING), c);
            case IO_PIN_MODE -> set(pin(a), within((int) b, 0, INPUT_PULLUP), latches[pin(a)]);
            case IO_WRITE_PIN -> set(pin(a), modes[pin(a)], Kinds.isTrue(b));
            case IO_WRITE_PWM -> modulate(pin(a), within((int) b, 0, 255));
            case SYS_CRITICAL -> {
                return critical((Callable) a);
            }
            default -> {
                return result(read(builtin, a));
            }
        }
        return results();
    }

    private int read(Builtin builtin, Object argument) {
        return switch (builtin) {
            case SYS_MILLIS -> (int) (now / MILLISECOND);
            case IO_LED -> LED;
            case IO_READ_PIN -> isHigh(pin(argument)) ? 1 : 0;
            case IO_READ_ANALOG -> isHigh(pin(argument)) ? 1023 : 0;
            default -> throw new IllegalArgumentException(builtin + " is not the board's");
        };
    }

    static int within(int number, int least, int greatest) {
        if (number < least || number > greatest) {
            throw Fault.badArgument();
        }
        return number;
    }

    private static int pin(Object number) {
        return within((int) number, 0, PINS - 1);
    }

    private boolean isDrivenHigh(int pin) {
        return modes[pin] == OUTPUT && latches[pin];
    }

    private boolean isHigh(int pin) {
        return isDrivenHigh(pin) || modes[pin] == INPUT_PULLUP;
    }

    private void set(int pin, int mode, boolean latch) {
        boolean wasDrivenHigh = isDrivenHigh(pin);
        boolean wasHigh = isHigh(pin);
        modes[pin] = mode;
        latches[pin] = latch;
        if (isDrivenHigh(pin) != wasDrivenHigh) {
            trace.accept(new PinChange(now, pin, wasDrivenHigh ? 0 : 1, false));
        }
        Watch watch = watches.get(pin);
        if (watch != null && isHigh(pin) != wasHigh && (watch.edges & (wasHigh ? FALLING : RISING)) != 0) {
            edgesSeen.add(pin);
            serve();
        }
    }

    private void modulate(int pin, int duty) {
        modes[pin] = OUTPUT;
        if (duties[pin] != duty) {
            duties[pin] = duty;
            trace.accept(new PinChange(now, pin, duty, true));
        }
    }

    private void watch(int pin, int edges, Object action) {
        edgesSeen.remove(pin);
        if (action instanceof Callable function) {
            watches.put(pin, new Watch(edges, function));
        } else {
            watches.remove(pin);
        }
    }

    private Object[] critical(Callable body) {
        boolean wasMasked = isMasked;
        isMasked = true;
        Object[] results;
        try {
            results = body.call(results());
        } finally {
            isMasked = wasMasked;
        }
        serve();
        return results;
    }

    private long nextAlarm() {
        return isMasked ? Long.MAX_VALUE : Math.min(timer.due, raster.due);
    }

    private void sleepUntil(long end) {
        while (now < end) {
            long wake = Math.max(now, Math.min(end, nextAlarm()));
            pause.accept(wake - now);
            now = wake;
            serve();
        }
    }

    /** Runs each handler that is due, once. Periods that have gone by meanwhile are lost, as on a chip. */
    private void serve() {
        if (isMasked) {
            return;
        }
        isMasked = true;
        try {
            runHandlers();
        } finally {
            isMasked = false;
        }
    }

    private void runHandlers() {
        for (Alarm alarm : List.of(timer, raster)) {
            if (alarm.due <= now) {
                alarm.due += ((now - alarm.due) / alarm.period + 1) * alarm.period;
                interrupt.accept((Callable) alarm.action, results());
            }
        }
        for (Integer pin = edgesSeen.pollFirst(); pin != null; pin = edgesSeen.pollFirst()) {
            Watch watch = watches.get(pin);
            if (watch != null) {
                interrupt.accept(watch.action, result(pin));
            }
        }
    }
}
