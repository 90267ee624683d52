package ual.testbench.race;

import java.util.List;

/** One benchmark, built one way. The cycles run from the entry to the first byte of output. */
record Result(String benchmark, String target, String compiler, long cycles, long bytes) {
    static final String HEADINGS = "benchmark\ttarget\tcompiler\tcycles\tbytes";

    static Result parse(String row) {
        List<String> cells = List.of(row.split("\t", -1));
        return new Result(
                cells.get(0), cells.get(1), cells.get(2), Long.parseLong(cells.get(3)), Long.parseLong(cells.get(4)));
    }

    String row() {
        return String.join("\t", benchmark, target, compiler, Long.toString(cycles), Long.toString(bytes));
    }

    boolean isOurs() {
        return compiler.startsWith("ual ");
    }
}
