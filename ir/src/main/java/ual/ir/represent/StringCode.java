package ual.ir.represent;

import java.util.List;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.infer.Fact;
import ual.ir.infer.Site;

/** The operations on strings. Literals are in ROM, and equal ones are the same object. */
final class StringCode {
    static final String LENGTH = "string.length";
    static final String BYTES = "string.bytes";

    private final ObjectLayouts layouts;

    StringCode(ObjectLayouts layouts) {
        this.layouts = layouts;
    }

    static Range lengths(List<Site> sites) {
        Range lengths = Range.NONE;
        for (Site site : sites) {
            lengths = lengths.union(site.length());
        }
        return lengths;
    }

    Operand length(Emitter out, Argument string) {
        Range here = lengths(string.fact().sitesOf(Kind.STRING));
        if (here.isConstant()) {
            return Constant.of(here.min());
        }
        Range range = lengths(string.origin().sitesOf(Kind.STRING)).intersect(layouts.stringCount.range());
        return load(out, string, new Access(layouts.stringCount, 0, Access.Space.RAM, LENGTH, range), Constant.ZERO);
    }

    Operand byteAt(Emitter out, Argument string, Operand index) {
        Range range = Range.NONE;
        for (Site site : string.origin().sitesOf(Kind.STRING)) {
            range = range.union(site.elements().range());
        }
        return load(out, string, bytes(range.isEmpty() ? Type.U8.range() : range), index);
    }

    void setByte(Emitter out, Argument string, Operand index, Operand value) {
        out.store(bytes(Type.U8.range()), string.reference(), index, value, 0);
    }

    /** {@code integers} are those of all the instruction's operands. */
    void copy(Emitter out, Argument target, Argument source, List<Operand> integers) {
        Operand position = integers.get(1);
        Operand from = integers.get(3);
        Operand count = integers.get(4);
        if (count instanceof Constant.Int known && known.value() <= 1) {
            out.when(count, () -> setByte(out, target, position, byteAt(out, source, from)));
        } else {
            out.call("strings.Copy", target.reference(), position, source.reference(), from, count);
        }
    }

    /** The right piece is a string, or else a byte. */
    Operand join(Emitter out, Birth birth, Argument left, Argument right, Operand isOwned) {
        boolean isByte = !right.mayBe(Kind.STRING);
        ObjectLayout layout = layouts.of(birth.site());
        if (layouts.placement.isTraced(Fact.of(birth.site()))) {
            return layouts.heap.join(
                    out,
                    isByte ? "joining.Byte" : "joining.Text",
                    left.reference(),
                    isByte ? right.integer() : right.reference(),
                    isOwned,
                    layout.heapShape());
        }
        Operand first = length(out, left);
        Operand total = out.op(Op.ADD, first, isByte ? Constant.ONE : length(out, right));
        if (birth.site().length().isEmpty() || birth.site().length().max() == layouts.output.machine.ramBytes()) {
            out.checkMemory(out.op(Op.ULE, total, layouts.output.machine.ramBytes()));
        }
        return layout.create(out, birth, total, string -> {
            if (isByte) {
                out.call("strings.Copy", string, Constant.ZERO, left.reference(), Constant.ZERO, first);
                out.store(bytes(Type.U8.range()), string, first, right.integer(), 0);
            } else {
                out.call("strings.Fill", string, left.reference(), right.reference());
            }
        });
    }

    private Access bytes(Range range) {
        return new Access(Type.U8, layouts.stringCount.bytes(), Access.Space.RAM, BYTES, range);
    }

    private Operand load(Emitter out, Argument string, Access inRam, Operand index) {
        Access inRom = new Access(
                inRam.type(), inRam.offset() - layouts.romMark, Access.Space.ROM, inRam.region(), inRam.range());
        Operand reference = string.reference();
        if (!mayBeBuilt(string)) {
            return out.load(inRom, reference, index);
        }
        boolean mayBeLiteral = string.fact().sitesOf(Kind.STRING).stream().anyMatch(Site::isLiteral);
        if (!mayBeLiteral || layouts.romMark == 0) {
            return out.load(inRam, reference, index);
        }
        return out.choose(
                out.op(Op.AND, reference, layouts.romMark),
                () -> out.load(inRom, reference, index),
                () -> out.load(inRam, reference, index));
    }

    private static boolean mayBeBuilt(Argument string) {
        return string.fact().sites().stream().anyMatch(site -> site.kind() == Kind.STRING && !site.isLiteral());
    }

    /** The language's {@code ==}, for values of any kinds. */
    Operand areEqual(Emitter out, Argument a, Argument b) {
        if (!a.mayBe(Kind.STRING) || !b.mayBe(Kind.STRING) || !(mayBeBuilt(a) || mayBeBuilt(b))) {
            return a.parts().isIdentical(out, b.parts());
        }
        return out.choose(
                out.both(a.parts().is(out, Kind.STRING), b.parts().is(out, Kind.STRING)),
                () -> areSameText(out, a, b),
                () -> a.parts().isIdentical(out, b.parts()));
    }

    private Operand areSameText(Emitter out, Argument a, Argument b) {
        if (a.source() instanceof Constant.Text && !(b.source() instanceof Constant.Text)) {
            return areSameText(out, b, a);
        }
        if (b.source() instanceof Constant.Text text && text.bytes().isEmpty()) {
            return out.op(Op.EQ, length(out, a), 0);
        }
        if (b.source() instanceof Constant.Text text
                && text.bytes().length() == 1
                && layouts.output.options.goal() == Goal.SPEED) {
            return out.choose(
                    out.op(Op.EQ, length(out, a), 1),
                    () -> out.op(
                            Op.EQ, byteAt(out, a, Constant.ZERO), text.bytes().charAt(0)),
                    () -> Constant.ZERO);
        }
        return out.call("strings.Equal", a.reference(), b.reference()).get(0);
    }

    /** {@link Op#LT} or {@link Op#LE}, for two integers or two strings. */
    Operand areOrdered(Emitter out, Op op, Argument a, Argument b) {
        Operand areStrings = Constant.ZERO;
        if (a.mayBe(Kind.STRING) && b.mayBe(Kind.STRING)) {
            areStrings =
                    a.mayBe(Kind.INTEGER) && b.mayBe(Kind.INTEGER) ? a.parts().is(out, Kind.STRING) : Constant.ONE;
        }
        return out.choose(
                areStrings,
                () -> out.op(
                        op,
                        out.call("strings.Compare", a.reference(), b.reference())
                                .get(0),
                        0),
                () -> out.op(op, a.integer(), b.integer()));
    }
}
