package ual.backend.armthumb.flow;

import static ual.backend.armthumb.instruction.Registers.FLAGS;
import static ual.backend.armthumb.instruction.Registers.bit;
import static ual.backend.armthumb.instruction.Registers.has;
import static ual.backend.armthumb.instruction.Registers.isLow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;

/** Walks each block backwards, knowing what is live: drops dead operations, and makes one instruction of two. */
final class Peepholes {
    private static final int LOOK_BACK = 6;

    private final List<Line> lines;
    private int live;

    private Peepholes(List<Line> lines, int live) {
        this.lines = lines;
        this.live = live;
    }

    static void run(Code code) {
        Lives lives = new Lives(code);
        for (BasicBlock block : code.blocks()) {
            new Peepholes(block.lines(), lives.beforeExit(block)).sweep();
        }
    }

    /** The line under study is always the last; a rule that fires removes it and changes an earlier one. */
    private void sweep() {
        List<Line> done = new ArrayList<>();
        while (!lines.isEmpty()) {
            Line line = lines.remove(lines.size() - 1);
            Operation operation = line.operation();
            boolean isDead = operation.isRemovable() && (operation.writes() & live) == 0;
            if (!isDead && !(operation instanceof Plain plain && absorb(line, plain))) {
                done.add(line);
                live = Lives.before(operation, live);
            }
        }
        Collections.reverse(done);
        lines.addAll(done);
    }

    private boolean absorb(Line line, Plain plain) {
        return switch (plain.form()) {
            case MOV ->
                plain.first() == plain.n() || writeInPlace(plain) || computeLate(line, plain) || computeInPlace(plain);
            case ADDS -> addHigh(line, plain, plain.n(), plain.m()) || addHigh(line, plain, plain.m(), plain.n());
            case ADDS_TINY, ADDS_IMMEDIATE -> stepAfterAccess(plain);
            default -> false;
        };
    }

    /** The nearest line that touches any of the registers, or -1. */
    private int lastTouching(int mask) {
        for (int i = lines.size() - 1; i >= Math.max(0, lines.size() - LOOK_BACK); i--) {
            Operation operation = lines.get(i).operation();
            if (operation instanceof Operation.Call || operation instanceof Inline) {
                return -1;
            } else if (((operation.reads() | operation.writes()) & mask) != 0) {
                return i;
            }
        }
        return -1;
    }

    private @Nullable Operation at(int index) {
        return index < 0 ? null : lines.get(index).operation();
    }

    private boolean replace(int index, Operation operation) {
        lines.set(index, lines.get(index).with(operation));
        return true;
    }

    /** {@code op t, …; mov d, t} is {@code op d, …}. */
    private boolean writeInPlace(Plain move) {
        int index = lastTouching(bit(move.first()) | bit(move.n()));
        Operation earlier = at(index);
        if (has(live, move.n()) || earlier == null || !has(earlier.writes(), move.n())) {
            return false;
        }
        if (earlier instanceof Operation.SetConstant set) {
            return isLow(move.first()) && replace(index, new Operation.SetConstant(move.first(), set.value()));
        }
        Plain plain = (Plain) earlier;
        Plain direct = plain.withFirst(move.first());
        if (plain.form().has('D')) {
            return direct.isEncodable() && replace(index, direct);
        }
        boolean commutes =
                List.of(Form.ANDS, Form.ORRS, Form.EORS, Form.MULS, Form.ADD).contains(plain.form());
        return commutes && plain.n() == move.first() && replace(index, Plain.of(plain.form(), move.first(), move.n()));
    }

    /** As {@link #writeInPlace}, where d is still in use between the two: the instruction comes down to the copy. */
    private boolean computeLate(Line line, Plain move) {
        int index = lastTouching(bit(move.n()));
        if (has(live, move.n()) || !(at(index) instanceof Plain plain) || !Sinking.isPure(plain)) {
            return false;
        }
        Plain direct = plain.withFirst(move.first());
        for (Line between : lines.subList(index + 1, lines.size())) {
            if ((between.operation().writes() & plain.reads()) != 0
                    || (between.operation().reads() & FLAGS) != 0) {
                return false;
            }
        }
        if (!plain.form().has('D')
                || plain.first() != move.n()
                || !direct.isEncodable()
                || (live & FLAGS) != 0
                || (plain.reads() & FLAGS) != 0) {
            return false;
        }
        lines.remove(index);
        lines.add(line.with(direct));
        return true;
    }

    /** {@code adds t, d, x; mov d, t} for a high d, which came through t, is {@code add d, x}. */
    private boolean computeInPlace(Plain move) {
        int last = lines.size() - 1;
        int temporary = move.n();
        if (!(at(last) instanceof Plain add)
                || add.form() != Form.ADDS
                || add.first() != temporary
                || add.n() == add.m()
                || (live & (FLAGS | bit(temporary))) != 0) {
            return false;
        }
        int index = lastWriting(last, bit(move.first()) | bit(add.n()) | bit(add.m()));
        if (at(index) instanceof Plain load && load.form() == Form.MOV && load.n() == move.first()) {
            return replace(last, Plain.of(Form.ADD, move.first(), load.first() == add.n() ? add.m() : add.n()));
        }
        return false;
    }

    /** The nearest line before {@code end} that writes one of the registers, or -1. */
    private int lastWriting(int end, int mask) {
        for (int i = end - 1; i >= Math.max(0, end - LOOK_BACK); i--) {
            if ((lines.get(i).operation().writes() & mask) != 0) {
                return i;
            }
        }
        return -1;
    }

    /** {@code mov t, high; adds d, d, t} is {@code add d, high}, and the copy may die. */
    private boolean addHigh(Line line, Plain add, int same, int copy) {
        if (add.first() != same || same == copy || (live & FLAGS) != 0) {
            return false;
        }
        int index = lastWriting(lines.size(), bit(copy));
        if (at(index) instanceof Plain move
                && move.form() == Form.MOV
                && !isLow(move.n())
                && move.n() < Registers.SP
                && lastWriting(lines.size(), bit(move.n())) < index) {
            lines.add(line.with(Plain.of(Form.ADD, same, move.n())));
            return true;
        }
        return false;
    }

    /** {@code ldr d, [p]; adds p, #4} is {@code ldm p!, {d}}, and likewise for a store. */
    private boolean stepAfterAccess(Plain add) {
        int pointer = add.first();
        if (add.number() != 4 || add.reads() != bit(pointer) || (live & FLAGS) != 0) {
            return false;
        }
        int index = lastTouching(bit(pointer));
        if (at(index) instanceof Plain access
                && (access.form() == Form.LDR_OFFSET || access.form() == Form.STR_OFFSET)
                && access.number() == 0
                && access.first() != pointer) {
            Form multiple = access.form() == Form.LDR_OFFSET ? Form.LDM : Form.STM;
            return replace(index, Plain.immediate(multiple, pointer, bit(access.first())));
        }
        return false;
    }
}
