package ual.frontend.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.source.Source;

/** Nesting has a limit, and length has none. */
class LimitsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "x = ;(;1;)",
                "x = ;[;1;]",
                "x = ;{;1;}",
                "x = ;not ;1;''",
                "x = ;f(;1;)",
                "x = ;1 + (;x;)",
                "x = x;'';'';.y",
                "'';'do ';x = 1;' end'",
                "'';'if x then ';x = 1;' end'",
                "'';'while_true(x) ';x = 1;' end_while_true'",
            })
    void twoHundredLevelsAreAcceptedAndManyMoreGetOneError(String start, String open, String middle, String close) {
        IntFunction<String> nested =
                levels -> start + " " + (open + " ").repeat(levels) + middle + close.repeat(levels);
        assertThat(inMain(nested.apply(200)).report()).isEmpty();
        assertThat(inMain(nested.apply(20_000)).diagnostics())
                .singleElement()
                .satisfies(error -> assertThat(error.message()).contains("200 levels"));
    }

    @Test
    void operatorsInsideOperatorsCountAsLevels() {
        String climb = "1 or x and 1 < 1 | 1 ^ 1 & 1 << 1 + 1 * (";
        assertThat(inMain("x = " + climb.repeat(20) + "x" + ")".repeat(20)).report())
                .isEmpty();
        assertThat(inMain("x = " + climb.repeat(200) + "x" + ")".repeat(200)).report())
                .contains("200 levels");
    }

    @Test
    void suffixesOnNestedBracketsCountTogether() {
        String suffixes = ".y".repeat(150);
        assertThat(inMain("x = " + "(".repeat(150) + "x" + (suffixes + ")").repeat(150))
                        .report())
                .contains("200 levels");
    }

    @Test
    void longChainsAreOrdinary() {
        assertThat(inMain("x = x" + " + x".repeat(50_000)).report()).isEmpty();
        assertThat(inMain("x = x" + " or x".repeat(50_000)).report()).isEmpty();
        assertThat(inMain("if x then" + " elseif x then x = 1\n".repeat(20_000) + "end")
                        .report())
                .isEmpty();
        assertThat(inMain(lines(20_000, i -> "local v" + i + " = x")).report()).isEmpty();
    }

    @Test
    void aLongChainOfCallsIsOrdinary() {
        String calls = lines(10_000, i -> "function f" + i + "() push(1) f" + (i + 1) + "() drop end");
        assertThat(load(calls + "\nfunction f10000() end function main() f0() end")
                        .report())
                .isEmpty();
    }

    @Test
    void aFloodOfErrorsIsCutShort() {
        Loaded loaded = inMain(lines(5_000, i -> "print(unknown" + i + ")"));
        assertThat(loaded.diagnostics()).hasSize(Diagnostics.MOST_OF_A_SEVERITY + 1);
        assertThat(loaded.report()).endsWith("only the first 50 are shown\n");
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
    }

    private static Loaded inMain(String body) {
        return load("function f(x) return x end\nfunction main(x)\n" + body + "\nend");
    }

    private static Loaded load(String text) {
        return Loader.load(new Source("limits.ual", "package main\n" + text), LoadOptions.DEFAULT);
    }
}
