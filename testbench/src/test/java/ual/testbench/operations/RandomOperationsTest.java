package ual.testbench.operations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.testbench.Chip;

/** Random runs of operations in all mixes of widths, on values at the edges, against the IR evaluator. */
class RandomOperationsTest {
    private static final int FUNCTIONS = 24;
    private static final int LONG_RUN = 60;

    @ParameterizedTest
    @EnumSource
    void agreeWithTheEvaluator(Chip chip) {
        Random random = new Random(Long.getLong("ual.seed", 1));
        RandomOperations operations = new RandomOperations(chip, random);
        for (int round = 0; round < Integer.getInteger("ual.batches", chip == Chip.UNO ? 8 : 4); round++) {
            String data = operations.data();
            Batch batch = new Batch(chip, data);
            IntStream.range(0, FUNCTIONS)
                    .mapToObj(i -> operations.function(i == 0 ? LONG_RUN : 1 + random.nextInt(4)))
                    .forEach(function -> batch.add(function, evaluate(chip, data + Batch.MIX + function)));
            batch.check(round % 2 == 0 ? Goal.SPEED : Goal.SIZE);
        }
    }

    private static int evaluate(Chip chip, String text) {
        Program program = chip.parse(text.replace("#", ""));
        Function function = program.functions().stream()
                .filter(each -> each.name().equals("case"))
                .findFirst()
                .orElseThrow();
        Outcome outcome = new Evaluator(program, chip.target().machine()).call(function);
        assertThat(outcome.problem()).as(text).isNull();
        return outcome.results().get(0);
    }
}
