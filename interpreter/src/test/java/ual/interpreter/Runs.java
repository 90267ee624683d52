package ual.interpreter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.function.UnaryOperator;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;

/** Runs statements as the body of {@code main}, starting on line 1 of t.ual, with the library imported. */
final class Runs {
    private static final String HEAD = "package main import 'fmt' import 'con' import 'str' import 'math' import 'mem'"
            + " import 'io' import 'sys' function main() ";

    record Result(String output, Outcome outcome) {}

    private Runs() {}

    static Result run(String body, LoadOptions options, UnaryOperator<Environment> setUp) {
        Loaded loaded = Loader.load(new Source("t.ual", HEAD + body + "\nend"), options);
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Outcome outcome = Interpreter.run(loaded.program(), setUp.apply(Environment.writingTo(out)));
        return new Result(out.toString(ISO_8859_1), outcome);
    }

    static Result run(String body, UnaryOperator<Environment> setUp) {
        return run(body, LoadOptions.DEFAULT, setUp);
    }

    /** What it prints, with a slash between lines. */
    static String output(String body) {
        return run(body, UnaryOperator.identity()).output().strip().replace("\n", " / ");
    }
}
