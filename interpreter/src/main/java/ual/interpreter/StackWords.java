package ual.interpreter;

import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.UnaryOp;
import ual.interpreter.library.Memory;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.Operators;
import ual.interpreter.value.ValueStack;

/** What each word does to a stack. */
final class StackWords {
    private final Heap heap;
    private final Memory memory;

    StackWords(Heap heap, Memory memory) {
        this.heap = heap;
        this.memory = memory;
    }

    /**
     * Gives the word's value, or nil.
     *
     * @param hasArguments whether any are written, even if they gave no values
     */
    Object apply(Object receiver, StackWord word, Object[] arguments, boolean hasArguments) {
        if (!(receiver instanceof ValueStack stack)) {
            throw Fault.wrongType();
        }
        Object[] taken = new Object[word.takes()];
        for (int i = taken.length - 1; i >= 0; i--) {
            taken[i] = stack.pop();
        }
        if (word.takesPosition()) {
            Object position = hasArguments ? Kinds.at(arguments, 0) : word == StackWord.PEEK ? 0 : stack.pop();
            return reach(stack, word, Kinds.integer(position));
        }
        switch (word) {
            case PUSH -> {
                for (Object argument : arguments) {
                    stack.push(argument);
                }
            }
            case CLEAR -> stack.clear();
            case NEG -> stack.push(Operators.unary(UnaryOp.NEGATE, taken[0]));
            case NOT -> stack.push(Operators.unary(UnaryOp.NOT, taken[0]));
            case LOAD, LOAD16, LOAD32 -> stack.push(memory.load(Kinds.integer(taken[0]), word.accessWidth()));
            case STORE, STORE16, STORE32 ->
                memory.store(Kinds.integer(taken[0]), word.accessWidth(), Kinds.integer(taken[1]));
            default -> combine(stack, word, taken);
        }
        return word == StackWord.POP ? taken[0] : word == StackWord.DEPTH ? stack.depth() : Nil.NIL;
    }

    private static Object reach(ValueStack stack, StackWord word, int position) {
        if (word == StackWord.PEEK) {
            return stack.peek(position);
        }
        stack.push(word == StackWord.PICK ? stack.peek(position) : stack.remove(position));
        return Nil.NIL;
    }

    private void combine(ValueStack stack, StackWord word, Object[] taken) {
        BinaryOp operator = word.operator();
        if (operator != null) {
            stack.push(Operators.binary(operator, taken[0], taken[1], heap));
        }
        String shuffle = word.shuffle();
        for (int i = 0; shuffle != null && i < shuffle.length(); i++) {
            stack.push(taken[shuffle.charAt(i) - 'a']);
        }
    }
}
