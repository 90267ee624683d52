package ual.ir.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an evaluation ended.
 *
 * @param output one char for each byte printed
 * @param status the exit status; 0 if the function returned, and -1 if there is a problem
 * @param results those of the function, if it returned and they are integers
 * @param problem what the IR did that it must not, and where; or {@link #STEP_LIMIT}
 */
public record Outcome(
        String output,
        int status,
        List<Integer> results,
        @Nullable String problem) {
    public static final String STEP_LIMIT = "the step limit was reached";
}
