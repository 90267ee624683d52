package ual.testbench.generator.mutation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import ual.testbench.generator.Dice;

/** Changes a program in place, as a programmer might by design or by mistake. */
final class Mutations {
    /** Strings, comments and members are matched only so that nothing inside them is. */
    private static final Pattern TOKEN = Pattern.compile(
            "\"(?:\\\\.|[^\"\\\\])*\"|'(?:\\\\.|[^'\\\\])*'|(?:--|//).*|\\.{2,}|\\.?\\w+(?: *\\()?|<<|>>|[<>=!~]=|[-+*/%&|^<>]");

    private static final Pattern NUMBER = Pattern.compile("0x\\p{XDigit}{1,8}|0|[1-9]\\d{0,9}");
    private static final Pattern KEYWORD = Pattern.compile(
            "package|import|function|local|return|do|end\\w*|for|in|if\\w*|then|else|elseif|while\\w*|not|nil|case|default");
    private static final String EDGES = "0 1 2 7 8 127 128 129 254 255 256 257 32767 32768 65535 65536";

    /** Each word may stand for another of its group. */
    private static final List<String> GROUPS = List.of(
            "+ -",
            "+ - * & | ^",
            "* / %",
            "<< >>",
            "< <=",
            "> >=",
            "< <= > >= == != ~=",
            "and or",
            "true false",
            "break continue",
            ".Min( .Max(",
            ".U8( .I8( .U16( .I16(",
            "add sub mul xor",
            "dup over",
            "swap rot nrot");

    private final Dice dice;
    private final List<Statement> program;

    Mutations(Dice dice, List<Statement> program) {
        this.dice = dice;
        this.program = program;
    }

    /** It may happen to change nothing. */
    void applyOne() {
        List<Place> places = new ArrayList<>();
        collect(program, true, places);
        Place place = dice.pick(places);
        if (place.isTopLevel() || dice.percent(70)) {
            List<String> lines = place.statement().lines();
            int line = dice.percent(80) ? 0 : dice.between(0, lines.size() - 1);
            lines.set(line, changed(lines.get(line), place.block));
        } else {
            rearrange(place.block, place.index);
        }
    }

    private record Place(List<Statement> block, int index, boolean isTopLevel) {
        Statement statement() {
            return block.get(index);
        }
    }

    private static void collect(List<Statement> block, boolean isTopLevel, List<Place> places) {
        for (int i = 0; i < block.size(); i++) {
            places.add(new Place(block, i, isTopLevel));
            block.get(i).blocks().forEach(inner -> collect(inner, false, places));
        }
    }

    private void rearrange(List<Statement> block, int at) {
        Statement statement = block.get(at);
        switch (dice.between(0, 5)) {
            case 0 -> block.remove(at);
            case 1 -> block.add(dice.between(at, block.size() - 1), statement.copy());
            case 2 -> Collections.swap(block, at, Math.max(0, at - 1));
            case 3 -> block.set(at, statement.under("for again = 1, " + dice.between(1, 3) + " do"));
            case 4 ->
                block.set(
                        at,
                        statement.under(
                                "if " + name(block) + " " + dice.word("< >= != &") + " " + dice.word(EDGES) + " then"));
            default -> block.addAll(at, block.remove(at).blocks().get(0));
        }
    }

    private String changed(String line, List<Statement> neighbours) {
        List<MatchResult> tokens = TOKEN.matcher(line)
                .results()
                .filter(token -> isNumber(token.group())
                        || !groupsOf(token.group()).isEmpty()
                        || (isName(token.group()) && dice.percent(30)))
                .toList();
        if (tokens.isEmpty()) {
            return line;
        }
        MatchResult token = dice.pick(tokens);
        return line.substring(0, token.start()) + replacement(token.group(), neighbours) + line.substring(token.end());
    }

    private String replacement(String token, List<Statement> neighbours) {
        if (isNumber(token)) {
            int value = Long.decode(token).intValue();
            int near = dice.pick(List.of(value + 1, value + 1, value - 1, value - 1, value * 2, value / 2, -value));
            return dice.percent(30)
                    ? dice.word(EDGES)
                    : near < 0 ? "(0 - " + Math.abs((long) near) + ")" : Integer.toString(near);
        }
        if (!groupsOf(token).isEmpty()) {
            return dice.word(dice.pick(groupsOf(token)));
        }
        return dice.percent(50)
                ? name(neighbours)
                : "(" + token + " " + dice.word("+ - & >>") + " " + dice.word("1 1 3 255") + ")";
    }

    private String name(List<Statement> block) {
        List<String> names = block.stream()
                .flatMap(statement -> TOKEN.matcher(statement.lines().get(0)).results())
                .map(MatchResult::group)
                .filter(Mutations::isName)
                .toList();
        return names.isEmpty() ? "1" : dice.pick(names);
    }

    private static List<String> groupsOf(String token) {
        return GROUPS.stream()
                .filter(group -> (" " + group + " ").contains(" " + token + " "))
                .toList();
    }

    private static boolean isNumber(String token) {
        return NUMBER.matcher(token).matches();
    }

    private static boolean isName(String token) {
        return token.matches("[A-Za-z]\\w*") && !KEYWORD.matcher(token).matches();
    }
}
