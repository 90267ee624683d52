package ual.frontend.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import ual.frontend.tree.Format;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * Lowers what prints values or turns them into strings. A literal format becomes a call for each of its pieces, so a
 * program links only the conversions that it uses, and neighbouring pieces that are known become one text.
 */
final class Formats {
    /** As the byte to pad with: spaces, on the right. */
    private static final int PAD_RIGHT = 0;

    private static final String FAULT = "error: ";

    private static final Constant EMPTY = new Constant.Text("");

    private final Frame frame;
    private final Code code;
    private final StringBuilder unprinted = new StringBuilder();

    Formats(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    /** The values with spaces between, and a newline. */
    void print(ValueList values) {
        for (int i = 0; i < values.fixed().size(); i++) {
            unprinted.append(i > 0 ? " " : "");
            write(values.fixed().get(i));
        }
        if (values.tail() != null) {
            flush();
            new ValueList(List.of(), values.tail()).forEach(code, (index, value) -> {
                code.when(values.fixed().isEmpty() ? index : Constant.ONE, () -> put(Constant.of(' ')));
                print(value);
            });
        }
        unprinted.append('\n');
        flush();
    }

    void print(Operand value) {
        write(value);
        flush();
    }

    /** A fault whose kind is the value. */
    void fail(Operand message) {
        if (message instanceof Constant.Text text && text.bytes().indexOf('\0') < 0) {
            code.runtime("fault.Report", frame.linker().text(FAULT + text.bytes()), code.site());
        } else {
            unprinted.append(FAULT);
            print(message);
            code.runtime("fault.End", code.site());
        }
        code.emit(Op.UNREACHABLE);
    }

    private void write(Operand value) {
        if (asKnownText(value) instanceof Constant.Text text) {
            unprinted.append(text.bytes());
            return;
        }
        flush();
        if (Code.kindsOf(value).equals(Kinds.INTEGER)) {
            code.runtime("console.Decimal", value);
        } else {
            frame.calls().library("output.Value", value);
        }
    }

    private static Operand asKnownText(Operand value) {
        if (value instanceof Constant.Int known) {
            return new Constant.Text(Integer.toString(known.value()));
        }
        return value.equals(Constant.NIL) ? new Constant.Text("nil") : value;
    }

    /** Text is kept with a closing 0, so a 0 within it is printed on its own. */
    private void flush() {
        String[] runs = unprinted.toString().split("\0", -1);
        unprinted.setLength(0);
        for (int i = 0; i < runs.length; i++) {
            if (i > 0) {
                put(Constant.ZERO);
            }
            if (runs[i].length() == 1) {
                put(Constant.of(runs[i].charAt(0)));
            } else if (!runs[i].isEmpty()) {
                code.runtime("console.Text", frame.linker().text(runs[i]));
            }
        }
    }

    private void put(Operand character) {
        code.runtime("board.Put", character);
    }

    void printf(Operand format, ValueList arguments) {
        if (!(format instanceof Constant.Text literal
                && Format.parse(literal.bytes()).malformed() == null)) {
            frame.calls().library("format.Print", format, frame.calls().asVarargs(arguments));
            return;
        }
        List<Format.Piece> pieces = Format.parse(literal.bytes()).pieces();
        List<Operand> values = checkedValues(pieces, arguments);
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i) instanceof Format.Directive directive && !isPlain(directive)) {
                flush();
                write(directive, values.get(i));
            } else {
                write(values.get(i));
            }
        }
        flush();
    }

    private static boolean isPlain(Format.Directive directive) {
        return directive.width() == 0 && (directive.verb() == 'd' || !directive.needsInteger());
    }

    /** The value of each piece. All are checked first, as a faulty format prints nothing. */
    private List<Operand> checkedValues(List<Format.Piece> pieces, ValueList arguments) {
        List<Operand> values = new ArrayList<>();
        int taken = 0;
        for (Format.Piece piece : pieces) {
            if (piece instanceof Format.Text text) {
                values.add(new Constant.Text(text.bytes()));
            } else if (piece instanceof Format.Directive directive) {
                Operand value = arguments.get(code, taken++);
                if (directive.needsInteger()) {
                    code.expect(value, Kinds.INTEGER);
                    value = code.asInteger(value);
                }
                values.add(value);
            }
        }
        return values;
    }

    private void write(Format.Directive directive, Operand value) {
        if (directive.verb() == 'c') {
            String spaces = " ".repeat(Math.max(0, directive.width() - 1));
            unprinted.append(directive.left() ? "" : spaces);
            flush();
            put(code.arithmetic(Op.AND, value, Constant.of(0xFF)));
            unprinted.append(directive.left() ? spaces : "");
        } else {
            expand("verbs.Print", directive, value);
        }
    }

    private Operand expand(String function, Format.Directive directive, Operand value) {
        boolean hasZeros = directive.zeros() && directive.needsInteger() && directive.verb() != 'c';
        int onTheLeft = hasZeros ? '0' : ' ';
        Constant padding = Constant.of(directive.left() ? PAD_RIGHT : onTheLeft);
        return frame.calls()
                .library(function, Constant.of(directive.verb()), value, Constant.of(directive.width()), padding);
    }

    Operand sprintf(Operand format, ValueList arguments) {
        if (!(format instanceof Constant.Text literal
                && Format.parse(literal.bytes()).malformed() == null)) {
            return frame.calls().library("format.Build", format, frame.calls().asVarargs(arguments));
        }
        List<Format.Piece> pieces = Format.parse(literal.bytes()).pieces();
        List<Operand> texts = checkedValues(pieces, arguments);
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i) instanceof Format.Directive directive) {
                texts.set(i, expand("verbs.Text", directive, texts.get(i)));
            }
        }
        return join(texts);
    }

    /** The value as a string, by way of the library's {@code converter} if its kind is unknown. */
    Operand toText(Operand value, String converter) {
        Operand known = asKnownText(value);
        if (Code.kindsOf(known).equals(Kinds.STRING)) {
            return known;
        }
        return frame.calls().library(Code.kindsOf(value).equals(Kinds.INTEGER) ? "text.OfInteger" : converter, value);
    }

    /** Joins from the left, as each result can then be lengthened where it is. Neighbouring literals become one. */
    Operand join(List<Operand> texts) {
        List<Operand> pieces = new ArrayList<>(List.of(EMPTY));
        for (Operand piece : texts) {
            if (piece instanceof Constant.Text text && pieces.get(pieces.size() - 1) instanceof Constant.Text before) {
                pieces.set(pieces.size() - 1, new Constant.Text(before.bytes() + text.bytes()));
            } else {
                pieces.add(piece);
            }
        }
        if (frame.linker().settings().goal() == Goal.SPEED) {
            return pieces.stream().reduce(EMPTY, this::join);
        }
        // Nothing grows in place here, and the first piece tends to be the long one, so it is copied last and once.
        Collections.reverse(pieces);
        return pieces.stream().reduce(EMPTY, (right, left) -> join(left, right));
    }

    private Operand join(Operand left, Operand right) {
        if (left.equals(EMPTY) || right.equals(EMPTY)) {
            return left.equals(EMPTY) ? right : left;
        }
        return frame.linker().settings().isForSource()
                ? frame.calls().library("text.Concat", left, right)
                : code.dynamic(Op.JOIN, left, right, Constant.ZERO);
    }
}
