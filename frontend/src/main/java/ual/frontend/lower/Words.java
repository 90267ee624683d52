package ual.frontend.lower;

import java.util.List;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.StackWord;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/** Lowers the words of one stack. */
final class Words {
    private final Frame frame;
    private final Code code;
    private final Operand stack;

    Words(Frame frame, Operand stack) {
        this.frame = frame;
        this.code = frame.code();
        this.stack = stack;
    }

    /** Gives the word's value, or nil. */
    Operand apply(StackWord word, ValueList arguments, boolean isArgumentWritten) {
        if (word.takesPosition()) {
            return reach(word, isArgumentWritten ? arguments.get(code, 0) : defaultPosition(word));
        }
        if (word.takes() > 0) {
            need(Constant.of(word.takes()));
        }
        String shuffle = word.shuffle();
        BinaryOp operator = word.operator();
        if (shuffle != null) {
            shuffle(word.takes(), shuffle);
        } else if (operator != null) {
            Operand right = pop();
            push(code.binary(operator, pop(), right));
        } else if (word.accessWidth() > 0) {
            access(word);
        } else {
            return other(word, arguments);
        }
        return Constant.NIL;
    }

    private Operand other(StackWord word, ValueList arguments) {
        switch (word) {
            case POP -> {
                return pop();
            }
            case DEPTH -> {
                return code.length(stack);
            }
            case PUSH ->
                arguments.forEach(code, (index, value) -> {
                    room(1);
                    push(value);
                });
            case CLEAR -> code.emit(Op.CLEAR, stack);
            case NEG -> push(code.binary(BinaryOp.SUB, Constant.ZERO, pop()));
            case NOT -> push(code.not(pop()));
            default -> throw new IllegalArgumentException("no lowering for " + word);
        }
        return Constant.NIL;
    }

    private Operand defaultPosition(StackWord word) {
        if (word == StackWord.PEEK) {
            return Constant.ZERO;
        }
        need(Constant.ONE);
        return pop();
    }

    private Operand reach(StackWord word, Operand position) {
        code.expect(position, Kinds.INTEGER);
        if (!(position instanceof Constant.Int known && known.value() >= 0)) {
            code.check(Fault.STACK_UNDERFLOW, code.arithmetic(Op.LE, Constant.ZERO, code.asInteger(position)));
        }
        need(code.arithmetic(Op.ADD, position, Constant.ONE));
        if (word == StackWord.ROLL) {
            code.emit(Op.ROLL, stack, position);
            return Constant.NIL;
        }
        Operand item = code.dynamic(Op.PEEK, stack, position);
        if (word == StackWord.PEEK) {
            return item;
        }
        room(1);
        push(item);
        return Constant.NIL;
    }

    /** The items that end up where they were stay on the stack. */
    private void shuffle(int takes, String leaves) {
        int kept = 0;
        while (kept < Math.min(takes, leaves.length()) && leaves.charAt(kept) == 'a' + kept) {
            kept++;
        }
        if (leaves.length() > takes) {
            room(leaves.length() - takes);
        }
        Operand[] items = new Operand[takes];
        for (int i = takes - 1; i >= 0; i--) {
            if (i >= kept) {
                items[i] = pop();
            } else if (leaves.indexOf('a' + i, kept) >= 0) {
                items[i] = code.dynamic(Op.PEEK, stack, Constant.of(kept - 1 - i));
            }
        }
        for (int i = kept; i < leaves.length(); i++) {
            push(items[leaves.charAt(i) - 'a']);
        }
    }

    private void access(StackWord word) {
        String bits = word.accessWidth() == 1 ? "" : Integer.toString(word.accessWidth() * Byte.SIZE);
        Operand top = pop();
        if (word.leaves() == 1) {
            code.expect(top, Kinds.INTEGER);
            push(frame.calls().library("mem.Peek" + bits, top));
        } else {
            Operand address = pop();
            List.of(address, top).forEach(value -> code.expect(value, Kinds.INTEGER));
            frame.calls().library("mem.Poke" + bits, address, top);
        }
    }

    private void need(Operand count) {
        code.emit(Op.NEED, stack, count, code.location());
    }

    private void room(int count) {
        code.emit(Op.ROOM, stack, Constant.of(count), code.location());
    }

    private Operand pop() {
        return code.dynamic(Op.POP, stack);
    }

    private void push(Operand value) {
        code.emit(Op.PUSH, stack, value);
    }
}
