package ual.simulation.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One board with one program loaded, good for one run. */
public abstract class Simulator {
    /**
     * A change of what a pin drives.
     *
     * @param pin as the data sheet names it, such as {@code PB5} or {@code P0.13}
     * @param value 0 or 1; or if {@code isDuty}, how many 255ths of the time the pin is high
     */
    public record PinEvent(long cycle, String pin, int value, boolean isDuty) {}

    private record Stimulus(long cycle, String pin, boolean isHigh) {}

    final Terminal terminal;
    private final List<Stimulus> stimuli = new ArrayList<>();
    private Consumer<PinEvent> pinListener = event -> {};
    private @Nullable Random storm;
    private int longestCalm;
    private int calm;
    private long cycles;
    private long cyclesToOutput;
    private long cyclesToStatus;
    private int status = -1;
    private boolean hasStopped;
    private long @Nullable [] profile;

    Simulator(Terminal terminal) {
        this.terminal = terminal;
    }

    /**
     * Loads a finished file: a {@code .prg} for {@code c64}, Intel HEX for {@code uno} and {@code microbit}.
     *
     * @throws IllegalArgumentException if there is no simulator of that name or the file is not one for it
     */
    public static Simulator load(String name, byte[] file, Terminal terminal) {
        return switch (name) {
            case "c64" -> new C64(file, terminal);
            case "uno" -> new Uno(HexFile.flash(file), terminal);
            case "microbit" -> new Microbit(HexFile.flash(file), terminal);
            default -> throw new IllegalArgumentException("there is no simulator " + name);
        };
    }

    public final void tracePins(Consumer<PinEvent> listener) {
        pinListener = listener;
    }

    /** Drives a pin from outside, from that cycle on. Calls must come in the order of their cycles. */
    public final void drivePin(long cycle, String pin, boolean isHigh) {
        stimuli.add(new Stimulus(cycle, pin, isHigh));
    }

    /**
     * Makes each timer that may interrupt do so after every few instructions that run with interrupts on, however long
     * the handlers take. A real timer that fast would leave the program no time.
     */
    public final void startStorm(long seed, int mostInstructions) {
        storm = new Random(seed);
        longestCalm = mostInstructions;
    }

    /** Makes it a crash if the instruction at the address ever leaves the carry otherwise. Only a 6502 can be asked. */
    public void requireCarry(int address, boolean isSet) {
        throw new UnsupportedOperationException("this simulator does not watch the carry");
    }

    /** Makes the run record {@link #cyclesByAddress}. */
    public final void startProfiling() {
        profile = new long[codeSpace()];
    }

    /** The cycles spent at the byte address of each instruction that ran, if profiling was started. */
    public final SortedMap<Integer, Long> cyclesByAddress() {
        SortedMap<Integer, Long> spent = new TreeMap<>();
        for (int address = 0; profile != null && address < profile.length; address++) {
            if (profile[address] != 0) {
                spent.put(address, profile[address]);
            }
        }
        return spent;
    }

    /** Runs until the program exits, crashes or has used more than {@code cycleLimit} cycles. */
    public final Execution run(long cycleLimit) {
        int at = 0;
        try {
            while (!hasStopped) {
                at = programCounter();
                if (cycles > cycleLimit) {
                    String problem = "still running after " + cycleLimit + " cycles, at " + Crash.hex(at);
                    return new Execution(Execution.End.OUT_OF_CYCLES, -1, problem, cycles, cyclesToOutput);
                }
                disturb();
                int spent = step();
                cycles += spent;
                if (profile != null) {
                    profile[at] += spent;
                }
            }
            return new Execution(Execution.End.EXITED, status, "", cyclesToStatus, cyclesToOutput);
        } catch (Crash crash) {
            String problem = crash.getMessage() + ", at " + Crash.hex(at);
            return new Execution(Execution.End.CRASHED, -1, problem, cycles, cyclesToOutput);
        } finally {
            terminal.finish();
        }
    }

    private void disturb() {
        while (!stimuli.isEmpty() && stimuli.get(0).cycle <= cycles) {
            Stimulus due = stimuli.remove(0);
            drive(due.pin, due.isHigh);
        }
        if (storm != null && isInterruptible() && --calm < 0) {
            calm = 2 + storm.nextInt(longestCalm);
            hurryTimers();
        }
    }

    final void pinChanged(PinEvent event) {
        pinListener.accept(event);
    }

    abstract void drive(String pin, boolean isHigh);

    abstract boolean isInterruptible();

    abstract void hurryTimers();

    /** The byte address of the next instruction. */
    abstract int programCounter();

    /** One more than the highest address that can hold an instruction. */
    abstract int codeSpace();

    /** Runs one instruction and gives its cycles. */
    abstract int step();

    /** The cycles before the instruction that is running. */
    final long now() {
        return cycles;
    }

    final void noteOutput() {
        if (cyclesToOutput == 0) {
            cyclesToOutput = cycles;
        }
    }

    /** The program's time ends here, though it may still have to tidy up before it {@link #stop stops}. */
    final void setStatus(int exitStatus) {
        status = exitStatus & 0xFF;
        cyclesToStatus = cycles;
    }

    final void stop() {
        if (status < 0) {
            throw new Crash("the program has ended without giving a status");
        }
        hasStopped = true;
    }

    final void exit(int exitStatus) {
        setStatus(exitStatus);
        stop();
    }

    /** Fills memory with what a chip might hold at power-on: never zero, and the same on every run. */
    static void fillWithGarbage(byte[] memory, int from, int to) {
        for (int at = from; at < to; at++) {
            int value = (at * 0x9E3779B1) >>> 24;
            memory[at] = (byte) (value == 0 ? 0xA5 : value);
        }
    }
}
