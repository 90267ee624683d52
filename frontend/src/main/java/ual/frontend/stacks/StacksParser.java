package ual.frontend.stacks;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Characters;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.stacks.Words.Word;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;

/** Parses one Stacks text. It finds every {@code DEF} first, as a function may be called before it is defined. */
final class StacksParser {
    private static final int DEEPEST_NESTING = 200;
    private static final Pattern NUMBER = Pattern.compile("([-+]?)(?:0X([0-9A-F]{1,99})|0B([01]{1,99})|([0-9]{1,99}))");
    private static final Pattern NAME = Pattern.compile("[A-Z_][!-~]*");
    private static final Pattern JOINED_VARIABLE = Pattern.compile("[A-Z][!@]");
    private static final List<String> CLOSERS = List.of("ELSE", "END", "DO", "DONE", "}");
    private static final List<String> KEYWORDS =
            List.of("PRINT", "IF", "ELSE", "END", "WHILE", "DO", "DONE", "GOTO", "DEF");
    private static final Map<String, StackWord> STACK_WORDS = new TreeMap<>(Map.ofEntries(
            Map.entry("DUP", StackWord.DUP),
            Map.entry("SWAP", StackWord.SWAP),
            Map.entry("DROP", StackWord.DROP),
            Map.entry("OVER", StackWord.OVER),
            Map.entry("+", StackWord.ADD),
            Map.entry("-", StackWord.SUB),
            Map.entry("*", StackWord.MUL),
            Map.entry("/", StackWord.DIV),
            Map.entry("%", StackWord.MOD),
            Map.entry("==", StackWord.EQ),
            Map.entry("!=", StackWord.NE),
            Map.entry(">", StackWord.GT),
            Map.entry("<", StackWord.LT)));

    private final List<Word> words;
    private final Diagnostics diagnostics;
    private final Map<String, Global> variables;
    private final Map<String, Function> functions;
    private final Map<Function, List<Step>> bodies = new LinkedHashMap<>();
    private final Map<String, Span> definitions = new HashMap<>();
    private final Map<String, Span> labels = new LinkedHashMap<>();
    private final List<Step.Goto> jumps = new ArrayList<>();
    private final Set<String> unknownWords = new HashSet<>();

    /** For each open block, the words that may end its current part. */
    private final List<List<String>> open = new ArrayList<>();

    private int position;
    private boolean inDefinition;
    private boolean endedInsideBlock;
    private boolean gaveUp;

    StacksParser(
            Source source, Map<String, Global> variables, Map<String, Function> functions, Diagnostics diagnostics) {
        this.words = Words.of(source);
        this.variables = new LinkedHashMap<>(variables);
        this.functions = new LinkedHashMap<>(functions);
        this.diagnostics = diagnostics;
    }

    Map<String, Global> variables() {
        return variables;
    }

    Map<String, Function> functions() {
        return functions;
    }

    Map<Function, List<Step>> bodies() {
        return bodies;
    }

    boolean endedInsideBlock() {
        return endedInsideBlock;
    }

    List<Step> program() {
        for (int i = 0; i + 1 < words.size(); i++) {
            Word name = words.get(i + 1);
            if (words.get(i).text().equals("DEF") && isFreeName(name.text())) {
                // A word may hold any punctuation, and a function's name goes into assembly.
                String plain = name.text().replaceAll("\\W", "_");
                String unique = plain.equals(name.text()) ? plain : plain + "." + i;
                functions.putIfAbsent(name.text(), new Function(Vocabulary.PACKAGE, unique, name.at()));
            }
        }
        List<Step> steps = block();
        for (Step.Goto jump : jumps) {
            if (!labels.containsKey(jump.name()) && !gaveUp && !diagnostics.isFull()) {
                String nearest = Wording.didYouMean(jump.name(), labels.keySet());
                error(
                        jump.at(),
                        "unknown label " + Wording.quote(jump.at().text()),
                        nearest != null ? nearest : "a label is defined with a colon before its name");
            }
        }
        return steps;
    }

    private static boolean isFreeName(String text) {
        return NAME.matcher(text).matches() && !KEYWORDS.contains(text) && !STACK_WORDS.containsKey(text);
    }

    /** The steps up to a word that ends a part of some open block. */
    private List<Step> block(String... enders) {
        open.add(List.of(enders));
        if (open.size() > DEEPEST_NESTING + 2 && !gaveUp) {
            error(
                    words.get(position - 1).at(),
                    "this is nested more than " + DEEPEST_NESTING + " levels deep",
                    "move the inner part into a `DEF`");
            position = words.size();
            gaveUp = true;
        }
        List<Step> steps = new ArrayList<>();
        while (position < words.size() && !endsSomeBlock(words.get(position).text())) {
            Step step = step(words.get(position++));
            if (step != null) {
                steps.add(step);
            }
        }
        open.remove(open.size() - 1);
        return steps;
    }

    private boolean endsSomeBlock(String text) {
        return CLOSERS.contains(text) && open.stream().anyMatch(enders -> enders.contains(text));
    }

    private boolean accept(String text) {
        boolean found = position < words.size() && words.get(position).text().equals(text);
        position += found ? 1 : 0;
        return found;
    }

    private void close(Word opener, String closer) {
        if (!accept(closer) && !gaveUp) {
            endedInsideBlock |= position == words.size();
            String place = position == words.size()
                    ? ""
                    : " before line " + words.get(position).at().line();
            error(
                    opener.at(),
                    "this " + Wording.quote(opener.text()) + " is never closed",
                    "add `" + closer + "`" + place);
        }
    }

    private @Nullable Step step(Word word) {
        Span at = word.at();
        return switch (word.text()) {
            case "PRINT" -> new Step.Plain(new Stmt.PrintItem(ControlFlow.pop(at), at));
            case "IF" -> {
                List<Step> then = block("ELSE", "END");
                List<Step> otherwise = accept("ELSE") ? block("END") : List.of();
                close(word, "END");
                yield new Step.If(then, otherwise, at);
            }
            case "WHILE" -> loop(word);
            case "GOTO" -> jump(word);
            case "DEF" -> definition(word);
            case "ELSE", "END" ->
                error(
                        at,
                        Wording.quote(word.text()) + " has no `IF`",
                        "write `flag IF ... ELSE ... END`; a loop ends in `DONE`");
            case "DO", "DONE" ->
                error(
                        at,
                        Wording.quote(word.text()) + " has no `WHILE`",
                        "write `WHILE flag DO ... DONE`; an `IF` ends in `END`");
            case "{", "}" -> error(at, Wording.quote(word.text()) + " has no `DEF`", "write `DEF name { ... }`");
            case "!", "@" ->
                error(
                        at,
                        Wording.quote(word.text()) + " needs a variable before it",
                        "the variables are the letters A to Z");
            default -> word.text().startsWith(":") ? label(word) : plain(word);
        };
    }

    private Step loop(Word word) {
        List<Step> test = block("DO", "DONE");
        if (position < words.size() && words.get(position).text().equals("DONE")) {
            error(word.at(), "this `WHILE` has no `DO`", "write `WHILE flag DO ... DONE`");
        }
        Span decision = position < words.size() ? words.get(position).at() : word.at();
        List<Step> body = accept("DO") ? block("DONE") : List.of();
        close(word, "DONE");
        return new Step.While(test, body, decision);
    }

    private @Nullable Step jump(Word word) {
        if (position == words.size()) {
            return error(word.at(), "`GOTO` needs the name of a label", null);
        }
        Word name = words.get(position++);
        if (inDefinition) {
            return error(
                    word.at(), "`GOTO` cannot leave a `DEF`, and a `DEF` has no labels", "use `IF` and `WHILE` there");
        }
        Step.Goto jump = new Step.Goto(name.text(), name.at());
        jumps.add(jump);
        return jump;
    }

    private @Nullable Step label(Word word) {
        String name = word.text().substring(1);
        Span earlier = labels.putIfAbsent(name, word.at());
        if (name.isEmpty()) {
            return error(word.at(), "a label needs a name", "write it with no space, as `:again`");
        }
        if (inDefinition) {
            return error(word.at(), "a label cannot be inside a `DEF`", "use `IF` and `WHILE` there");
        }
        if (earlier != null) {
            diagnostics.report(Diagnostic.error(
                            word.at(),
                            "there are two labels named "
                                    + Wording.quote(word.at().text()))
                    .withNote(earlier, "the first is here"));
        }
        return new Step.Label(name, word.at());
    }

    private @Nullable Step definition(Word word) {
        Word name = position < words.size() && !words.get(position).text().equals("{") ? words.get(position++) : word;
        Function function = functions.get(name.text());
        Span earlier = definitions.putIfAbsent(name.text(), name.at());
        boolean opens = accept("{");
        endedInsideBlock |= !opens && position == words.size();
        if (function == null) {
            error(
                    name.at(),
                    name.equals(word)
                            ? "`DEF` needs a name"
                            : Wording.quote(name.at().text()) + " cannot name a function",
                    "a name starts with a letter, and is not a word of the language");
        } else if (!opens) {
            error(name.at(), "expected `{` after the name", "write `DEF name { ... }`");
        } else if (inDefinition) {
            error(word.at(), "a `DEF` cannot be inside another", "is a `}` missing before it?");
        } else if (earlier != null) {
            diagnostics.report(Diagnostic.error(
                            name.at(),
                            "there are two functions named "
                                    + Wording.quote(name.at().text()))
                    .withNote(earlier, "the first is here"));
        }
        boolean outer = inDefinition;
        inDefinition = true;
        List<Step> body = block("}");
        inDefinition = outer;
        if (opens) {
            close(word, "}");
        } else {
            accept("}");
        }
        if (function != null) {
            bodies.put(function, body);
        }
        return null;
    }

    private @Nullable Step plain(Word word) {
        String text = word.text();
        Span at = word.at();
        boolean isLetter = text.length() == 1 && text.charAt(0) >= 'A' && text.charAt(0) <= 'Z';
        if (isLetter && accept("@")) {
            return apply(StackWord.PUSH, Values.of(variable(word)), at);
        }
        if (isLetter && accept("!")) {
            Span store = words.get(position - 1).at();
            return new Step.Plain(new Stmt.Assign(List.of(variable(word)), Values.of(ControlFlow.pop(store)), store));
        }
        StackWord stackWord = STACK_WORDS.get(text);
        if (stackWord != null) {
            return apply(stackWord, Values.NONE, at);
        }
        Function function = functions.get(text);
        if (function != null) {
            return new Step.Plain(
                    new Stmt.Evaluate(new Expr.Call(new Expr.FunctionValue(function, at), Values.NONE, at)));
        }
        Matcher number = NUMBER.matcher(text);
        return number.matches() ? number(number, at) : unknown(word, isLetter);
    }

    private Expr.Target variable(Word letter) {
        Global global =
                variables.computeIfAbsent(letter.text(), name -> new Global(Vocabulary.PACKAGE, name, true, null));
        return new Expr.GlobalVariable(global, letter.at());
    }

    private @Nullable Step number(Matcher parts, Span at) {
        BigInteger magnitude = parts.group(2) != null
                ? new BigInteger(parts.group(2), 16)
                : parts.group(3) != null ? new BigInteger(parts.group(3), 2) : new BigInteger(parts.group(4));
        if (magnitude.bitLength() > 32) {
            return error(
                    at, Wording.quote(at.text()) + " does not fit in 32 bits", "the largest literal is 4294967295");
        }
        int value = parts.group(1).equals("-") ? -magnitude.intValue() : magnitude.intValue();
        return apply(StackWord.PUSH, Values.of(new Expr.Int(value, at)), at);
    }

    private @Nullable Step unknown(Word word, boolean isLetter) {
        String text = word.text();
        boolean isLikeVariable = accept("!") || accept("@");
        if (!unknownWords.add(text) || diagnostics.isFull()) {
            return null;
        }
        List<String> known = new ArrayList<>(functions.keySet());
        known.addAll(STACK_WORDS.keySet());
        known.addAll(KEYWORDS);
        String hint = Wording.didYouMean(text, known);
        if (isLetter || JOINED_VARIABLE.matcher(text).matches()) {
            hint = "read a variable with `" + text.charAt(0) + " @`, and store into it with `" + text.charAt(0) + " !`";
        } else if (isLikeVariable) {
            hint = "the variables are the letters A to Z";
        } else if (text.chars().anyMatch(c -> Character.getType(c) == Character.DASH_PUNCTUATION && c != '-')) {
            hint = "it holds a typographic dash; write a plain `-`";
        }
        return error(word.at(), "unknown word " + Wording.quote(word.at().text()), hint);
    }

    private static Step apply(StackWord word, Values arguments, Span at) {
        return new Step.Plain(new Stmt.Evaluate(new Expr.Word(new Expr.SharedStack(false, at), word, arguments, at)));
    }

    private @Nullable Step error(Span at, String message, @Nullable String hint) {
        diagnostics.report(
                Characters.invisibleIn(at).orElse(Diagnostic.error(at, message).withHint(hint)));
        return null;
    }
}
