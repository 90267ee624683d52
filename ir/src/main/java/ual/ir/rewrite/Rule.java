package ual.ir.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/** One line of {@link Rules}: {@code pattern -> replacement}, perhaps with {@code if guard}. */
record Rule(
        String text,
        Term pattern,
        Term replacement,
        @Nullable Term guard) {
    static Rule parse(String text) {
        int arrow = text.indexOf(" -> ");
        int condition = text.indexOf(" if ");
        return new Rule(
                text,
                Term.parse(text.substring(0, arrow)),
                Term.parse(text.substring(arrow + 4, condition < 0 ? text.length() : condition)),
                condition < 0 ? null : Term.parse(text.substring(condition + 4)));
    }

    /** What stands for the operation, or null if the rule does not apply. */
    @Nullable
    Operand apply(List<Operand> operands, Rules.Context context, Operand[] letters) {
        if (!matchesAll(pattern, operands, context, letters)) {
            return null;
        }
        if (guard != null && build(guard, context, letters).equals(Constant.ZERO)) {
            return null;
        }
        return build(replacement, context, letters);
    }

    private static boolean matchesAll(Term term, List<Operand> operands, Rules.Context context, Operand[] letters) {
        for (int i = 0; i < operands.size(); i++) {
            if (!matches(term.arguments().get(i), operands.get(i), context, letters)) {
                return false;
            }
        }
        return true;
    }

    private static boolean matches(Term term, Operand operand, Rules.Context context, Operand[] letters) {
        if (term.op() != null) {
            Instruction definition = operand instanceof Value value ? value.definition() : null;
            return definition != null
                    && definition.op() == term.op()
                    && (term.mayBeShared() || context.hasOneUse(operand))
                    && matchesAll(term, definition.operands(), context, letters);
        }
        if (!term.isLetter()) {
            return operand instanceof Constant.Int integer && integer.value() == term.number();
        }
        char letter = term.name().charAt(0);
        Operand bound = letters[letter - 'a'];
        if (bound != null) {
            return bound.equals(operand);
        }
        letters[letter - 'a'] = operand;
        return switch (letter) {
            case 'c', 'd', 'e' -> operand instanceof Constant.Int;
            case 'k' -> operand instanceof Constant.Int || operand instanceof Constant.Address;
            case 'f' -> Bits.isFlag(operand);
            case 'i' -> operand.type() != Type.ANY;
            case 'v' -> operand instanceof Value;
            default -> true;
        };
    }

    private static Operand build(Term term, Rules.Context context, Operand[] letters) {
        if (term.arguments().isEmpty()) {
            return term.isLetter() ? letters[term.name().charAt(0) - 'a'] : Constant.of(term.number());
        }
        List<Operand> operands = new ArrayList<>(3);
        for (Term argument : term.arguments()) {
            operands.add(build(argument, context, letters));
        }
        Op op = term.op();
        if (op != null) {
            return context.make(op, operands);
        }
        int ones = Bits.possibleOnes(operands.get(0));
        return Constant.of(
                switch (term.name()) {
                    case "log" -> Integer.numberOfTrailingZeros(ones);
                    case "isPower" -> ones > 0 && Integer.bitCount(ones) == 1 ? 1 : 0;
                    default -> ones;
                });
    }
}
