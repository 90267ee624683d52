package ual.ir.specialise;

import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Which checks the facts show to pass. */
final class Proofs {
    private final Facts facts;

    Proofs(Facts facts) {
        this.facts = facts;
    }

    /** Whether an instruction without results never does anything. */
    boolean isNeedless(Instruction instruction) {
        return switch (instruction.op()) {
            case CHECK, ASSUME, REQUIRE -> !facts.at(instruction, 0).mayBeFalse();
            case EXPECT ->
                ((Kinds) instruction.attribute())
                        .contains(facts.at(instruction, 0).kinds());
            case EXPECT_ORDERED -> {
                Kinds both = facts.at(instruction, 0)
                        .kinds()
                        .union(facts.at(instruction, 1).kinds());
                yield both.equals(Kinds.INTEGER) || both.equals(Kinds.STRING);
            }
            case NEED -> facts.at(instruction, 1).range().equals(Range.of(0));
            case ROOM -> {
                long count = facts.at(instruction, 1).range().max();
                yield facts.at(instruction, 0).sitesOf(Kind.STACK).stream().allMatch(stack -> hasRoom(stack, count));
            }
            case CLEAR -> facts.at(instruction, 0).sites().stream().noneMatch(Site::isWritten);
            default -> false;
        };
    }

    private static boolean hasRoom(Site stack, long count) {
        return stack.limit().equals(Range.of(Constant.NamedStack.UNLIMITED))
                || stack.length().max() + count <= stack.limit().min();
    }

    /** Whether it is a GET or a SET that cannot fault. */
    boolean isSafeAccess(Instruction instruction) {
        if (instruction.op() != Op.GET && instruction.op() != Op.SET) {
            return false;
        }
        Fact container = facts.at(instruction, 0);
        Fact key = facts.at(instruction, 1);
        if (container.mayBeNil() || !container.range().isEmpty()) {
            return false;
        }
        for (Site site : container.sites()) {
            boolean isIndexed = site.kind() == Kind.ARRAY || (site.kind() == Kind.STRING && instruction.op() == Op.GET);
            boolean isSafe = isIndexed
                    ? key.isInteger()
                            && Range.between(0, site.length().min() - 1L).contains(key.range())
                    : site.kind() == Kind.TABLE
                            && Kinds.INTEGER.union(Kinds.STRING).contains(key.kinds());
            if (!isSafe) {
                return false;
            }
        }
        return true;
    }
}
