package ual.simulation.emulator;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.Image;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Petscii;
import ual.simulation.simulator.PrgFile;
import ual.simulation.simulator.Terminal;

/**
 * VICE's cycle-exact C64, by default with no window and with an empty disk in drive 8. The console is read from the monitor's trace of
 * the KERNAL's calls. Input that is ready at the start is typed in; there is no way to type later.
 */
public final class Vice implements Emulator {
    public static final String NAME = "vice";

    private static final String FREE_ROMS = "/usr/share/open-roms/C64/";
    private static final String HAS_COMMODORE_ROMS =
            "for d in /usr/share /usr/local/share ~/.local/share; do ls \"$d\"/vice/C64/kernal* && exit; done; exit 1";
    private static final String OPTIONS = "-default -autostartprgmode 1"
            + " +autostart-delay-random -drive8type 0 +drive8truedrive -iecdevice8 -device8 1 -monlog -monlogname /dev/stderr";
    private static final long CYCLES_TO_BOOT = 3_500_000;
    private static final int LONGEST_INPUT = 8000;
    private static final int CHROUT = 0xFFD2;
    private static final int CHKOUT = 0xFFC9;
    private static final int CLRCHN = 0xFFCC;
    private static final int PLOT = 0xFFF0;
    private static final Pattern HIT =
            Pattern.compile("\\.C:(\\p{XDigit}{4}) .* A:(\\w\\w) X:(\\w\\w) Y:(\\w\\w) .* (\\d+)\\s*");
    private static final Pattern STATUS = Pattern.compile("ST([AXY]) \\$D7FF.* \\1:(\\p{XDigit}{2})");
    private static final Pattern EXIT = Pattern.compile("DBGCART: exit\\((\\d+)\\) cycles elapsed: (\\d+)");

    private final Host host;
    private final List<String> roms = new ArrayList<>();

    /** What a run has beyond the program. With a window or a screenshot, VICE goes on after the program's exit. */
    public static final class Session {
        private byte @Nullable [] disk;
        private @Nullable List<Image.Part> labels;
        private @Nullable String screenshot;

        /** Puts a .d64 in drive 8. */
        public Session withDisk(byte[] image) {
            disk = image.clone();
            return this;
        }

        /** Runs at the real speed, with sound, until the window is closed. */
        public Session withWindow(List<Image.Part> parts) {
            labels = parts;
            return this;
        }

        /** Saves the last frame in the host's directory. */
        public Session withScreenshot(String name) {
            screenshot = name;
            return this;
        }
    }

    public Vice(Host host) {
        this.host = host;
        String advice = " (on Debian, with contrib enabled: apt install vice open-roms)";
        if (host.ask("sh", "-c", "command -v x64sc && command -v c1541").status() != 0) {
            throw new MissingToolException("VICE is not installed" + advice);
        }
        if (host.ask("sh", "-c", HAS_COMMODORE_ROMS).status() != 0) {
            if (host.ask("ls", FREE_ROMS + "kernal").status() != 0) {
                throw new MissingToolException("VICE has no ROMs" + advice);
            }
            for (String rom : List.of("kernal", "basic", "chargen")) {
                roms.addAll(List.of("-" + rom, FREE_ROMS + rom));
            }
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        return run(file, new Session(), in, out, cycleLimit);
    }

    /** A program that is still running when the window is closed counts as out of cycles. */
    public Execution run(byte[] file, Session session, InputStream in, OutputStream out, long cycleLimit) {
        String name = "c64-" + UUID.randomUUID();
        int entry = PrgFile.entry(file);
        host.put(name + ".prg", file);
        host.put(name + ".mon", monitorCommands(entry, session).getBytes(StandardCharsets.US_ASCII));
        if (session.disk == null) {
            host.ask("c1541", "-format", "ual,00", "d64", name + ".d64");
        } else {
            host.put(name + ".d64", session.disk);
        }
        List<String> command = new ArrayList<>(List.of(("x64sc " + OPTIONS).split(" ", -1)));
        command.addAll(roms);
        command.addAll(List.of("-8", name + ".d64", "-moncommands", name + ".mon"));
        if (session.labels == null) {
            // VICE only heeds -console near the start.
            command.addAll(1, List.of("-console", "-warp", "-sounddev", "dummy"));
        }
        if (session.screenshot != null) {
            command.addAll(List.of("-exitscreenshot", session.screenshot));
        }
        boolean showsScreen = session.labels != null || session.screenshot != null;
        command.addAll(showsScreen ? List.of() : List.of("-debugcart"));
        command.addAll(keys(in, !showsScreen));
        if (cycleLimit < Integer.MAX_VALUE) {
            command.addAll(List.of("-limitcycles", Long.toString(CYCLES_TO_BOOT + cycleLimit)));
        }
        command.add(name + ".prg");
        Trace trace = new Trace(entry, new Terminal(in, out));
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        Duration time = Emulator.timeFor(session.labels == null ? cycleLimit : NO_LIMIT);
        int status = host.run(command, InputStream.nullInputStream(), log, trace, time);
        Matcher exit = EXIT.matcher(log.toString(StandardCharsets.ISO_8859_1));
        if (exit.find()) {
            long cycles = Long.parseLong(exit.group(2)) - trace.start;
            return new Execution(Execution.End.EXITED, Integer.parseInt(exit.group(1)), "", cycles, trace.toOutput);
        }
        if (trace.status >= 0) {
            return new Execution(Execution.End.EXITED, trace.status, "", 0, trace.toOutput);
        }
        if (trace.start < 0) {
            throw new MissingToolException(
                    "VICE did not start the program" + (session.labels == null ? "" : "; --window needs a display"));
        }
        return status == Host.TIMED_OUT
                        || showsScreen
                        || log.toString(StandardCharsets.ISO_8859_1).contains("cycle limit")
                ? Execution.stopped(Execution.End.OUT_OF_CYCLES, "still running in VICE")
                : Execution.stopped(
                        Execution.End.CRASHED, "VICE ended with status " + status + " before the program did");
    }

    private static String monitorCommands(int entry, Session session) {
        StringBuilder commands = new StringBuilder("trace store d7ff\n");
        for (int address : List.of(entry, CHROUT, CHKOUT, CLRCHN, PLOT)) {
            commands.append("trace exec ")
                    .append(HexFormat.of().toHexDigits((short) address))
                    .append('\n');
        }
        for (Image.Part part : session.labels == null ? List.<Image.Part>of() : session.labels) {
            commands.append("al C:").append(HexFormat.of().toHexDigits((short) part.address()));
            commands.append(" .").append(part.name().replaceAll("\\W", "_")).append('\n');
        }
        return commands.toString();
    }

    private static List<String> keys(InputStream in, boolean isAll) {
        StringBuilder keys = new StringBuilder();
        try {
            byte[] ready = in.readNBytes(Math.min(in.available(), LONGEST_INPUT));
            for (byte key :
                    isAll ? SerialLine.typed(new ByteArrayInputStream(ready)).readAllBytes() : ready) {
                keys.append("\\x").append(HexFormat.of().toHexDigits((byte) Petscii.fromAscii(key & 0xFF)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return keys.isEmpty() ? List.of() : List.of("-keybuf", keys.toString());
    }

    /** Reads the monitor's log as it comes. */
    private static final class Trace extends OutputStream {
        private final int entry;
        private final Terminal terminal;
        private final StringBuilder line = new StringBuilder();
        private long start = -1;
        private long toOutput;
        private int status = -1;
        private boolean writesToFile;

        Trace(int entry, Terminal terminal) {
            this.entry = entry;
            this.terminal = terminal;
        }

        @Override
        public void write(byte[] bytes, int from, int count) {
            for (int i = from; i < from + count; i++) {
                write(bytes[i]);
            }
        }

        @Override
        public void write(int value) {
            if (value != '\n') {
                line.append((char) (value & 0xFF));
                return;
            }
            Matcher hit = HIT.matcher(line);
            Matcher store = STATUS.matcher(line);
            if (store.find() && start >= 0) {
                status = Integer.parseInt(store.group(2), 16);
            } else if (status < 0 && hit.matches()) {
                reached(hit);
            }
            line.setLength(0);
        }

        private void reached(Matcher hit) {
            int address = Integer.parseInt(hit.group(1), 16);
            int accumulator = Integer.parseInt(hit.group(2), 16);
            long clock = Long.parseLong(hit.group(5));
            if (address == entry && start < 0) {
                start = clock;
            } else if (address == CHKOUT || address == CLRCHN) {
                writesToFile = address == CHKOUT;
            } else if (address == PLOT && start >= 0) {
                terminal.moveCursor(Integer.parseInt(hit.group(4), 16), Integer.parseInt(hit.group(3), 16));
            } else if (address == CHROUT && start >= 0 && !writesToFile && Petscii.isVisible(accumulator)) {
                toOutput = toOutput == 0 ? clock - start : toOutput;
                terminal.showPetscii(accumulator);
            }
        }

        @Override
        public void flush() {
            terminal.flush();
        }
    }
}
