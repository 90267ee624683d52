package ual.ir.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import ual.ir.Arithmetic;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Type;
import ual.ir.Value;

/** Tries every rule on numbers from the edges of each width. */
class RulesTest {
    private static final int[] NUMBERS = {
        0,
        1,
        2,
        3,
        4,
        8,
        16,
        24,
        31,
        32,
        33,
        127,
        128,
        255,
        256,
        32767,
        32768,
        65535,
        65536,
        0xFFFFFF,
        1 << 30,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE,
        -1,
        -2,
        -4,
        -128,
        -256,
        -32768
    };

    private final Random random = new Random(1);
    private final Map<Operand, Integer> values = new HashMap<>();
    private final Rules.Context evaluating = new Rules.Context() {
        @Override
        public boolean hasOneUse(Operand operand) {
            return true;
        }

        @Override
        public Operand make(Op op, List<Operand> operands) {
            Value result = compute(op, operands);
            return operands.stream().allMatch(Constant.class::isInstance) ? Constant.of(valueOf(result)) : result;
        }
    };

    @Test
    void everyRuleIsAnIdentity() {
        for (Rule rule : Rules.ALL) {
            int applied = 0;
            for (int trial = 0; trial < 1500; trial++) {
                values.clear();
                Value original = (Value) instantiate(rule.pattern(), new HashMap<>());
                List<Operand> operands =
                        Objects.requireNonNull(original.definition()).operands();
                Operand replacement = rule.apply(operands, evaluating, new Operand[26]);
                if (replacement != null) {
                    applied++;
                    assertThat(valueOf(replacement)).as(rule.text()).isEqualTo(valueOf(original));
                }
            }
            assertThat(applied).as(rule.text()).isPositive();
        }
    }

    private Operand instantiate(Term term, Map<String, Operand> letters) {
        Op op = term.op();
        if (op != null) {
            return compute(
                    op,
                    term.arguments().stream()
                            .map(inner -> instantiate(inner, letters))
                            .toList());
        }
        return term.isLetter() ? letters.computeIfAbsent(term.name(), this::pick) : Constant.of(term.number());
    }

    private Operand pick(String letter) {
        if ("cdek".contains(letter)) {
            return Constant.of(number());
        }
        Value unknown = new Value(Type.I32);
        values.put(unknown, random.nextBoolean() ? number() : random.nextInt());
        int mask = letter.equals("f") ? 1 : random.nextBoolean() ? -1 : number();
        return compute(Op.AND, List.of(unknown, Constant.of(mask)));
    }

    private int number() {
        return NUMBERS[random.nextInt(NUMBERS.length)];
    }

    private Value compute(Op op, List<Operand> operands) {
        Value result = new Instruction(op, Attribute.NONE, operands, Place.NOWHERE).addResult(new Value(Type.I32));
        int[] numbers = operands.stream().mapToInt(this::valueOf).toArray();
        values.put(result, op == Op.NOT ? Arithmetic.apply(Op.EQ, numbers[0], 0) : Arithmetic.apply(op, numbers));
        return result;
    }

    private int valueOf(Operand operand) {
        return operand instanceof Constant.Int known ? known.value() : Objects.requireNonNull(values.get(operand));
    }
}
