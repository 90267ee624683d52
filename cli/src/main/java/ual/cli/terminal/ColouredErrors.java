package ual.cli.terminal;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Colours the labels and the marks of diagnostics on their way to a terminal, so that no command has to know of colour. */
public final class ColouredErrors extends FilterOutputStream {
    private static final Pattern MARKED =
            Pattern.compile("(?md)^(?:(?:[^ \n][^\n]*?:\\d+: )?(error|warning|note):|  (hint):| +\\| +(\\^+)$)");
    private static final Map<String, String> COLOURS =
            Map.of("error", "1;31", "warning", "1;33", "note", "1;36", "hint", "1;32");

    private String markColour = "1";

    public ColouredErrors(OutputStream out) {
        super(out);
    }

    public static boolean isWanted(Map<String, String> environment, boolean isTerminal) {
        String kind = environment.getOrDefault("TERM", environment.containsKey("WT_SESSION") ? "windows" : "dumb");
        return isTerminal && environment.getOrDefault("NO_COLOR", "").isEmpty() && !kind.equals("dumb");
    }

    /** Java only knows whether standard input and output are a terminal; Linux also tells of standard error. */
    public static boolean errorsReachTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException e) {
            return Keyboard.isTerminal();
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        String text = new String(bytes, offset, length, StandardCharsets.ISO_8859_1);
        StringBuilder coloured = new StringBuilder();
        int done = 0;
        for (Matcher found = MARKED.matcher(text); found.find(); ) {
            int group = found.group(1) != null ? 1 : found.group(2) != null ? 2 : 3;
            markColour = COLOURS.getOrDefault(found.group(group), markColour);
            coloured.append(text, done, found.start(group));
            coloured.append("\u001B[")
                    .append(markColour)
                    .append('m')
                    .append(found.group(group))
                    .append("\u001B[0m");
            done = found.end(group);
        }
        out.write(coloured.append(text, done, text.length()).toString().getBytes(StandardCharsets.ISO_8859_1));
    }
}
