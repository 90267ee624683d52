package ual.ir.eval;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** The natives of the evaluator: a console in memory, and a timer for which each instruction takes a microsecond. */
final class HostBoard {
    private static final int FAULT_STATUS = 70;

    final boolean hasAnyDevices;
    private final byte[] input;
    private final SplittableRandom dice = new SplittableRandom(1);
    private final StringBuilder output = new StringBuilder();
    private int consumed;
    private long now;
    private int period;
    private long due;
    private int areInterruptsOn;

    HostBoard(byte[] input, boolean hasAnyDevices) {
        this.input = input;
        this.hasAnyDevices = hasAnyDevices;
    }

    /** What a device gives that nothing models: often all zeros or a single bit, as code waits for those. */
    int noise() {
        return switch (dice.nextInt(4)) {
            case 0 -> 0;
            case 1 -> 1;
            case 2 -> -1;
            default -> dice.nextInt();
        };
    }

    String output() {
        return output.toString();
    }

    /** Counts an instruction, and says whether the timer interrupts before it. */
    boolean tick(boolean isInHandler) {
        now++;
        if (period == 0 || now < due || areInterruptsOn == 0 || isInHandler) {
            return false;
        }
        restartPeriod();
        return true;
    }

    /** After a handler the period starts again, so that the shortest one still lets the program go on. */
    void restartPeriod() {
        due = now + period;
    }

    /** It also answers to the names of a board's functions, for programs that have no runtime. */
    List<Object> call(String name, List<Object> arguments) {
        switch (name) {
            case "put", "board.Put" -> output.append((char) (Heap.integer(arguments.get(0)) & 0xFF));
            case "get", "poll", "board.Get", "board.Poll" -> {
                return List.of(consumed < input.length ? input[consumed++] & 0xFF : -1);
            }
            case "exit", "board.Exit" -> throw new Halt.Exit(Heap.integer(arguments.get(0)) & 0xFF);
            case "millis" -> {
                return List.of((int) (now / 1000));
            }
            case "timer" -> {
                period = Heap.integer(arguments.get(0));
                restartPeriod();
            }
            case "interrupts.disable" -> {
                List<Object> earlier = List.of(areInterruptsOn);
                areInterruptsOn = 0;
                return earlier;
            }
            case "interrupts.restore" -> areInterruptsOn = Heap.integer(arguments.get(0));
            case "board.Start" -> {}
            default -> throw reportOrRefuse(name, arguments);
        }
        return List.of();
    }

    private Halt reportOrRefuse(String name, List<Object> arguments) {
        if (!name.startsWith("fault.")) {
            return new Halt.Problem("the host has no " + name);
        }
        String words = name.substring("fault.".length()).replaceAll("([A-Z])", " $1");
        output.append("error:").append(words.toLowerCase(Locale.ROOT));
        arguments.forEach(location -> output.append(" at ").append(location));
        output.append('\n');
        return new Halt.Exit(FAULT_STATUS);
    }
}
