package ual.interpreter.library;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import ual.interpreter.value.Callable;

/**
 * Time and interrupts. Time is made up, so that every run is the same: a call or a round of a loop in the user's code
 * takes a microsecond. Interrupts come only at those steps, during a sleep, and when one is raised or let in.
 */
public final class Board {
    private static final int MILLISECOND = 1000;

    private record Alarm(long due, long period) {}

    private final Consumer<PinChange> trace;
    private final Consumer<Callable> interrupt;
    private final LongConsumer pause;
    private final Map<String, Callable> handlers = new LinkedHashMap<>();
    private final Map<String, Alarm> alarms = new HashMap<>();
    private final NavigableSet<String> raised = new TreeSet<>();
    private boolean isMasked;
    private long firstDue = Long.MAX_VALUE;
    private long now;

    /**
     * Makes the board of one run.
     *
     * @param interrupt calls a handler
     * @param pause is told how many microseconds of a sleep go by
     */
    public Board(Consumer<PinChange> trace, Consumer<Callable> interrupt, LongConsumer pause) {
        this.trace = trace;
        this.interrupt = interrupt;
        this.pause = pause;
    }

    public void tick() {
        if (++now >= firstDue) {
            serve();
        }
    }

    int millis() {
        return (int) (now / MILLISECOND);
    }

    void trace(int pin, int value, boolean isDuty) {
        trace.accept(new PinChange(now, pin, value, isDuty));
    }

    void handle(String name, Callable handler) {
        handlers.put(name, handler);
    }

    /**
     * Has an interrupt come once in each period, or never if that is 0.
     *
     * @param phase how far into each period since the start, or -1 to count from now
     */
    void setAlarm(String name, int period, int phase) {
        if (period == 0) {
            put(name, new Alarm(Long.MAX_VALUE, 1));
        } else {
            put(name, new Alarm(phase < 0 ? now + period : now + 1 + Math.floorMod(phase - now - 1, period), period));
        }
    }

    private void put(String name, Alarm alarm) {
        alarms.put(name, alarm);
        firstDue = alarms.values().stream().mapToLong(Alarm::due).min().orElseThrow();
    }

    void raise(String name) {
        raised.add(name);
        serve();
    }

    /** Lets interrupts in or keeps them out, and says whether they were let in before. */
    boolean admit(boolean admits) {
        boolean admitted = !isMasked;
        isMasked = !admits;
        serve();
        return admitted;
    }

    /** For after a fault, which may have come while interrupts were kept out. */
    public void unmask() {
        isMasked = false;
    }

    void sleep(int milliseconds) {
        long end = now + (long) milliseconds * MILLISECOND;
        while (now < end) {
            long wake = isMasked ? end : Math.max(now, Math.min(end, firstDue));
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
        for (Map.Entry<String, Callable> handler : new LinkedHashMap<>(handlers).entrySet()) {
            Alarm alarm = alarms.get(handler.getKey());
            if (alarm != null && alarm.due <= now) {
                put(
                        handler.getKey(),
                        new Alarm(alarm.due + ((now - alarm.due) / alarm.period + 1) * alarm.period, alarm.period));
                interrupt.accept(handler.getValue());
            }
        }
        for (String name = raised.pollFirst(); name != null; name = raised.pollFirst()) {
            interrupt.accept(Objects.requireNonNull(handlers.get(name)));
        }
        isMasked = false;
    }
}
