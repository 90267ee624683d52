package ual.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;

/** Says what is wrong with a command line that picocli has refused, in the user's terms. */
final class Misuse {
    private Misuse() {}

    static Refusal explain(ParameterException wrong) {
        CommandSpec command = wrong.getCommandLine().getCommandSpec();
        String stray = stray(wrong);
        // A misspelt flag is often the cause of a missing one, so it comes first.
        Diagnostic error = stray != null ? notKnown(stray, command) : Diagnostic.error(null, message(wrong, command));
        if (error.hint() == null) {
            error = error.withHint("see " + command.qualifiedName() + " --help");
        }
        return new Refusal(Refusal.WRONG_CALL, error.render());
    }

    private static @Nullable String stray(ParameterException wrong) {
        if (wrong instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            return unmatched.getUnmatched().get(0);
        }
        for (CommandLine line = wrong.getCommandLine(); line != null; line = line.getParent()) {
            if (!line.getUnmatchedArguments().isEmpty()) {
                return line.getUnmatchedArguments().get(0);
            }
        }
        return null;
    }

    private static Diagnostic notKnown(String word, CommandSpec command) {
        boolean isFlag = word.startsWith("-");
        if (!isFlag && command.subcommands().isEmpty()) {
            return Diagnostic.error(null, "'" + word + "' is one argument too many for " + command.qualifiedName());
        }
        List<String> known = new ArrayList<>(command.subcommands().keySet());
        // Any flag of one letter is near any other.
        command.optionsMap().keySet().stream()
                .filter(name -> name.startsWith("--"))
                .forEach(known::add);
        String nearest = Wording.nearest(word.replaceFirst("=.*", ""), known);
        String hint = nearest == null ? null : "did you mean " + nearest + "?";
        if (!isFlag && word.contains(".")) {
            hint = "to run a program, write ual run " + word;
        }
        return Diagnostic.error(
                        null, command.qualifiedName() + " has no " + (isFlag ? "flag '" : "command '") + word + "'")
                .withHint(hint);
    }

    private static String message(ParameterException wrong, CommandSpec command) {
        if (wrong instanceof MissingParameterException missing) {
            return command.qualifiedName() + " needs "
                    + missing.getMissing().stream().map(Misuse::spelling).collect(Collectors.joining(" and "));
        }
        if (wrong.getArgSpec() instanceof OptionSpec option
                && (option.type() == int.class || option.type() == long.class)) {
            return option.longestName() + " takes a whole number, not '" + wrong.getValue() + "'";
        }
        return String.valueOf(wrong.getMessage());
    }

    private static String spelling(ArgSpec argument) {
        return (argument instanceof OptionSpec option ? option.longestName() + " " : "") + argument.paramLabel();
    }
}
