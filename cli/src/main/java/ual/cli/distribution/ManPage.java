package ual.cli.distribution;

import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import ual.cli.Main;

/** Writes a command's help as a manual page, in roff. */
final class ManPage {
    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    static String of(CommandLine command) {
        return new ManPage().write(command);
    }

    private String write(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        String name = spec.qualifiedName("-");
        page.append(".TH ")
                .append(name.toUpperCase(Locale.ROOT))
                .append(" 1 \"\" \"ual ")
                .append(Main.VERSION)
                .append("\"\n");
        page.append(".SH NAME\n").append(escape(name + " - " + summary(spec)));
        page.append(".SH SYNOPSIS\n");
        page.append(escape(command.getHelpFactory()
                .create(spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .synopsis(0)
                .strip()
                .replaceAll("\\s+", " ")));
        page.append(".SH OPTIONS\n");
        for (ArgSpec argument : spec.args()) {
            if (!argument.hidden()) {
                item(heading(argument), String.join(" ", argument.description()));
            }
        }
        if (!spec.subcommands().isEmpty()) {
            page.append(".SH COMMANDS\n");
            spec.subcommands().forEach((word, sub) -> item(name + "-" + word + "(1)", summary(sub.getCommandSpec())));
        }
        String[] examples = spec.usageMessage().footer();
        if (examples.length > 1) {
            page.append(".SH EXAMPLES\n.nf\n");
            for (int i = 1; i < examples.length; i++) {
                page.append(escape(examples[i].strip()));
            }
            page.append(".fi\n");
        }
        return page.toString();
    }

    private static String heading(ArgSpec argument) {
        if (argument instanceof OptionSpec option) {
            return String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
        }
        return argument.paramLabel();
    }

    private static String summary(CommandSpec spec) {
        return String.join(" ", spec.usageMessage().description());
    }

    private void item(String heading, String text) {
        page.append(".TP\n.B\n").append(escape(heading)).append(escape(text));
    }

    /** One line of text. The leading {@code \&} keeps a dot from starting a request. */
    private static String escape(String text) {
        return "\\&" + text.replace("\\", "\\e").replace("-", "\\-") + "\n";
    }
}
