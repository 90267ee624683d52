package ual.testbench.difftest;

import java.util.Locale;

/**
 * All that a run shows.
 *
 * @param output one char for each byte
 * @param problem why the run did not reach an exit; empty if it did
 */
public record Transcript(String output, int status, String problem) {
    private static final int CONTEXT = 32;

    /** As in a case's {@code .expected} file. */
    @Override
    public String toString() {
        return output + "[" + (problem.isEmpty() ? "exit " + status : problem) + "]\n";
    }

    /** As the C64 shows it: one question mark for each character beyond ASCII. */
    public Transcript inAscii() {
        return new Transcript(output.replaceAll("[\\x80-\\xBF]", "").replaceAll("[\\xC0-\\xFF]", "?"), status, problem);
    }

    /** The first byte in which this differs from the interpreter's, or else the two endings. */
    String differenceFrom(Transcript expected) {
        int at = 0;
        int common = Math.min(output.length(), expected.output.length());
        while (at < common && output.charAt(at) == expected.output.charAt(at)) {
            at++;
        }
        String ending = problem.isEmpty() ? "" : problem + "\n";
        if (output.equals(expected.output)) {
            return problem.isEmpty() ? "the status is " + status + ", and should be " + expected.status : problem;
        }
        long line = 1 + output.substring(0, at).chars().filter(c -> c == '\n').count();
        return ending + "the output differs at byte " + at + " (line " + line + ")\n  expected " + expected.around(at)
                + "\n  got      " + around(at);
    }

    private String around(int at) {
        StringBuilder text = new StringBuilder("\"");
        int from = Math.max(at - CONTEXT, output.lastIndexOf('\n', at - 1) + 1);
        for (int i = from; i < Math.min(output.length(), at + CONTEXT); i++) {
            char c = output.charAt(i);
            text.append(c == '\n' ? "\\n" : c < ' ' || c > '~' ? String.format(Locale.ROOT, "\\x%02X", (int) c) : c);
        }
        return text.append('"').toString();
    }
}
