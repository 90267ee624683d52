package ual.testbench.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.frontend.source.SourceFiles;

/**
 * A short program of lists, strings and dictionaries, from the grammar {@code dynamic.txt}. Most of its statements are the
 * idioms that the optimiser proves things about, and a few miss them narrowly.
 */
public final class DynamicProgram implements Specimen {
    private static final Pattern HOLE = Pattern.compile("<(@?[a-z]+)((?:\\+[a-z]+)*)>");
    private static final Pattern CHOICE = Pattern.compile(" +(?:(\\d+) +)?(?:\\[([a-z ]+)] +)?\\| ?(.*)");
    private static final Map<String, List<Choice>> RULES = read();
    private static final int DEEPEST = 3;

    private record Choice(int weight, List<String> tags, String template) {}

    private final long seed;
    private final String text;

    public DynamicProgram(long seed) {
        this.seed = seed;
        text = new Expansion(seed).program().program();
    }

    @Override
    public String text() {
        return text;
    }

    @Override
    public String shrink(Predicate<String> stillFails) {
        return new Shrinker(new Expansion(seed).program(), Fragment::program, stillFails).shrink();
    }

    private static Map<String, List<Choice>> read() {
        Map<String, List<Choice>> rules = new HashMap<>();
        List<Choice> choices = new ArrayList<>();
        for (String line : Objects.requireNonNull(SourceFiles.resource("ual/testbench/dynamic.txt"))
                .text()
                .lines()
                .toList()) {
            Matcher choice = CHOICE.matcher(line);
            if (choice.matches()) {
                choices.add(new Choice(
                        choice.group(1) == null ? 1 : Integer.parseInt(choice.group(1)),
                        choice.group(2) == null
                                ? List.of()
                                : List.of(choice.group(2).split(" ")),
                        choice.group(3).replace(" // ", "\n")));
            } else if (!line.isBlank() && !line.startsWith("#")) {
                choices = rules.computeIfAbsent(line, name -> new ArrayList<>());
            }
        }
        return rules;
    }

    private static final class Expansion {
        private final Dice dice;
        private final int wildness;

        Expansion(long seed) {
            dice = new Dice(seed);
            wildness = dice.pick(List.of(0, 0, 10, 30, 100));
        }

        Fragment program() {
            Set<String> tags = new HashSet<>(List.of(
                    dice.word("lists lists lists strings strings maps keyed keyed others others rare"),
                    dice.word("bytes small wide records records words")));
            List<Fragment> declarations = new ArrayList<>();
            for (Choice declaration : choices("program", tags)) {
                declarations.add(fill(declaration.template, tags, 0));
            }
            return Fragment.list(Sort.BLOCK, declarations);
        }

        private List<Choice> choices(String rule, Set<String> tags) {
            return Objects.requireNonNull(RULES.get(rule), rule).stream()
                    .filter(choice -> tags.containsAll(choice.tags))
                    .toList();
        }

        private Fragment expand(String rule, Set<String> tags, int depth) {
            if (rule.equals("block")) {
                List<Fragment> statements = new ArrayList<>();
                for (int left = dice.between(1, depth == 0 ? 5 : 2); left > 0; left--) {
                    statements.add(expand("statement", tags, depth + 1));
                }
                return Fragment.list(Sort.BLOCK, statements);
            }
            Set<String> here = new HashSet<>(tags);
            if (depth < DEEPEST) {
                here.add("shallow");
            }
            if (dice.percent(wildness)) {
                here.add("wild");
            }
            Dice.Menu<Choice> menu = dice.choices();
            choices(rule, here).forEach(choice -> menu.add(choice.weight, () -> choice));
            return fill(menu.choose().template, tags, depth);
        }

        private Fragment fill(String template, Set<String> tags, int depth) {
            Map<String, String> repeated = new HashMap<>();
            List<Object> parts = new ArrayList<>();
            String withHoles = HOLE.matcher(template.replace("$", "<dollar>")).replaceAll(hole -> {
                String rule = hole.group(1);
                Set<String> inside = new HashSet<>(tags);
                inside.addAll(List.of(hole.group(2).split("\\+")));
                parts.add(
                        rule.equals("dollar")
                                ? "$"
                                : rule.startsWith("@")
                                        ? repeated.computeIfAbsent(
                                                rule,
                                                name -> expand(name.substring(1), inside, depth)
                                                        .toString())
                                        : expand(rule, inside, rule.equals("block") ? depth : depth + 1));
                return "\\$";
            });
            return Fragment.text(withHoles, parts.toArray());
        }
    }
}
