package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Expr;
import ual.ir.Assembly;
import ual.ir.Cpu;
import ual.ir.Type;

/**
 * Recognises a statement such as {@code asm.Avr("inc {+n:u8}")}, and binds the variables in its braces. The instructions
 * themselves are the back end's to read.
 */
final class AssemblyParser {
    private static final Pattern BRACES = Pattern.compile("\\{[^{}\n]*\\}?");
    private static final Pattern VARIABLE = Pattern.compile("\\{([=+]?)([A-Za-z_]\\w*)(?::(\\w+))?(?:\\.(\\d))?\\}");
    private static final Pattern REGISTER_LIST = Pattern.compile("(?i)\\{\\s*(?:r\\d+|lr|pc)\\b[-,\\s\\w]*\\}");
    private static final List<String> TYPES = List.of("u8", "i8", "u16", "i16", "i32");
    private static final String FORMS = "write `{x:u8}` to read x, `{=x:u8}` to write it, or `{+x:u8}` for both";

    private final Cursor cursor;
    private final Scopes scopes;
    private final Cpu cpu;
    private final Map<String, Assembly.Slot> slots = new LinkedHashMap<>();
    private final List<Node> variables = new ArrayList<>();

    private AssemblyParser(Cursor cursor, Scopes scopes, Cpu cpu) {
        this.cursor = cursor;
        this.scopes = scopes;
        this.cpu = cpu;
    }

    static boolean isAssembly(Node node) {
        return node instanceof Node.Call call
                && call.callee() instanceof Node.Member member
                && member.container() instanceof Node.Name owner
                && owner.text().equals("asm")
                && Cpu.named(member.name()) != null;
    }

    static Statement parse(Node.Call call, Cursor cursor, Scopes scopes) {
        Node.Member member = (Node.Member) call.callee();
        Cpu cpu = Objects.requireNonNull(Cpu.named(member.name()));
        return new AssemblyParser(cursor, scopes, cpu).statement(call, (Node.Name) member.container());
    }

    private Statement statement(Node.Call call, Node.Name owner) {
        List<Expr.Str> pieces = new ArrayList<>();
        if (call.arguments().size() != 1 || !collect(call.arguments().get(0), pieces)) {
            throw cursor.fail(
                    call.at(), "inline assembly takes one string literal", "join the lines of a long one with `..`");
        }
        StringBuilder text = new StringBuilder();
        for (Expr.Str piece : pieces) {
            if (piece.bytes().chars().anyMatch(c -> c > '~' || (c < ' ' && c != '\n' && c != '\t'))) {
                throw cursor.fail(piece.at(), "assembly is written in printable ASCII", null);
            }
            text.append(BRACES.matcher(piece.bytes())
                    .replaceAll(braces -> Matcher.quoteReplacement(mention(braces, piece.at()))));
        }
        List<Assembly.Slot> all = List.copyOf(slots.values());
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).isWritten()) {
                scopes.assigned(variables.get(i), false);
            }
        }
        return new Statement.InlineAssembly(
                owner,
                new Assembly(cpu, text.toString(), all),
                variables,
                owner.at().to(call.at()));
    }

    private static boolean collect(Node node, List<Expr.Str> pieces) {
        if (node instanceof Node.Chain chain) {
            return collect(chain.first(), pieces)
                    && chain.links().stream()
                            .allMatch(link -> link.op() == BinaryOp.CONCAT && collect(link.operand(), pieces));
        }
        return node instanceof Node.Leaf leaf && leaf.value() instanceof Expr.Str piece && pieces.add(piece);
    }

    /** Gives what stands for the braces in the text that the back end gets. */
    private String mention(MatchResult braces, Span literal) {
        String written = braces.group();
        int offset = literal.text().indexOf(written);
        Span at = offset < 0
                ? literal
                : new Span(literal.source(), literal.start() + offset, literal.start() + offset + written.length());
        Matcher parts = VARIABLE.matcher(written);
        boolean isKnown = parts.matches() && slots.containsKey(parts.group(2));
        if (!isKnown && cpu == Cpu.THUMB && REGISTER_LIST.matcher(written).matches()) {
            return written;
        }
        if (!parts.matches()) {
            throw cursor.fail(at, Wording.quote(written) + " does not name a variable", FORMS);
        }
        Assembly.Slot slot = slot(parts.group(1), parts.group(2), parts.group(3), at);
        String byteIndex = parts.group(4);
        if (byteIndex != null && cpu == Cpu.THUMB) {
            throw cursor.fail(
                    at,
                    "on this CPU a variable is one register, with no bytes to name",
                    "leave out the `." + byteIndex + "`");
        }
        if (byteIndex != null && Integer.parseInt(byteIndex) >= slot.type().bytes()) {
            throw cursor.fail(
                    at,
                    Wording.quote(slot.name()) + " has "
                            + Wording.count(slot.type().bytes(), "byte"),
                    "bytes count from 0, the lowest");
        }
        return "{" + List.copyOf(slots.keySet()).indexOf(slot.name()) + (byteIndex == null ? "" : "." + byteIndex)
                + "}";
    }

    private Assembly.Slot slot(String direction, String name, @Nullable String typeName, Span at) {
        if (typeName != null && !TYPES.contains(typeName)) {
            throw cursor.fail(
                    at, "unknown type " + Wording.quote(typeName), "the types are " + String.join(", ", TYPES));
        }
        Type type = typeName == null ? null : Type.valueOf(typeName.toUpperCase(Locale.ROOT));
        Assembly.Slot slot = slots.get(name);
        if (slot == null) {
            if (type == null) {
                throw cursor.fail(at, "the first mention of " + Wording.quote(name) + " needs a type", FORMS);
            }
            slot = new Assembly.Slot(name, type, !direction.equals("="), !direction.isEmpty());
            slots.put(name, slot);
            variables.add(scopes.refer(name, at));
        }
        String first = !slot.isWritten() ? "" : slot.isRead() ? "+" : "=";
        if ((type != null && type != slot.type()) || (!direction.isEmpty() && !direction.equals(first))) {
            throw cursor.fail(
                    at,
                    "this disagrees with the first mention of " + Wording.quote(name),
                    "the first mention says it all, with `+` for reading and writing; later ones are just `{" + name
                            + "}`");
        }
        return slot;
    }
}
