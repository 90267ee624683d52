package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Kind;

/** Unsigned long division. Each way gives the remainder, as wide as the divisor, and then the quotient. */
final class Quotients {
    private final ByteBuilder out;
    private final Shifts shifts;

    Quotients(ByteBuilder out) {
        this.out = out;
        shifts = new Shifts(out);
    }

    /** The short way: one loop over all the bits. */
    List<Source> byBits(List<Source> dividend, List<Source> divisor) {
        return loop(ByteBuilder.constant(0, divisor.size()), dividend, divisor, dividend.size() > divisor.size());
    }

    /** The fast way: a loop for each byte, which shifts less and is skipped where the quotient's byte is 0. */
    List<Source> byBytes(List<Source> dividend, List<Source> divisor) {
        int width = divisor.size();
        List<Source> remainder = ByteBuilder.constant(0, width);
        List<Source> quotient = new ArrayList<>(dividend);
        for (int i = dividend.size() - 1; i >= 0; i--) {
            ByteBlock join = out.newBlock(1);
            ByteBlock divides = out.newBlock(0.5);
            List<Source> brought = ByteBuilder.join(List.of(dividend.get(i)), remainder.subList(0, width - 1));
            boolean mayOverflow = dividend.size() - i > width;
            if (mayOverflow) {
                out.effect(Kind.TEST, ByteBuilder.top(remainder));
                out.leaveIf(Condition.NOT_ZERO, divides);
            }
            out.subtract(brought, divisor);
            out.leaveIf(Condition.CARRY, divides);
            out.jump(join, ByteBuilder.join(brought, List.of(Source.Literal.ZERO)));
            out.begin(divides);
            out.jump(join, loop(remainder, List.of(dividend.get(i)), divisor, mayOverflow));
            out.begin(join);
            List<Source> results = out.addParameters(join, width + 1);
            remainder = results.subList(0, width);
            quotient.set(i, results.get(width));
        }
        return ByteBuilder.join(remainder, quotient);
    }

    /** The dividend's bits move up into the remainder, and the quotient's follow them in from below. */
    private List<Source> loop(List<Source> start, List<Source> dividend, List<Source> divisor, boolean mayOverflow) {
        int width = divisor.size();
        int length = dividend.size();
        return out.repeat(Source.of(8 * length), ByteBuilder.join(start, dividend), state -> {
            List<Source> shifted =
                    shifts.leftOnce(ByteBuilder.join(state.subList(width, width + length), state.subList(0, width)));
            List<Source> remainder = shifted.subList(length, length + width);
            ByteBlock join = out.newBlock(1);
            ByteBlock fits = out.newBlock(0.5);
            ByteBlock bypass = out.newBlock(0.5);
            if (mayOverflow) {
                ByteBlock compare = out.newBlock(1);
                out.branch(Condition.CARRY, fits, compare);
                out.begin(compare);
            }
            out.subtract(remainder, divisor);
            out.branch(Condition.NO_CARRY, bypass, fits);
            out.begin(fits);
            List<Source> reduced = out.subtract(remainder, divisor);
            out.jump(join, ByteBuilder.join(reduced, out.add(shifted.subList(0, 1), ByteBuilder.constant(1, 1))));
            out.begin(bypass);
            out.jump(join, ByteBuilder.join(remainder, shifted.subList(0, 1)));
            out.begin(join);
            return ByteBuilder.join(out.addParameters(join, width + 1), shifted.subList(1, length));
        });
    }
}
