package ual.ir.eval;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;

/** The objects of the dynamic level, and the operations on them. Integers are {@link Integer}s, and nil is its constant. */
final class Heap {
    /** What {@link #apply} gives for an operation without a result, and what a blank array holds. */
    static final Object NOTHING = new Object();

    private static final class Text {
        private final byte[] bytes;
        private boolean isLiteral;
        private boolean isGivenUp;

        Text(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    private static final class Table {
        private final NavigableMap<Object, Object> entries = new TreeMap<>(Heap::compareKeys);
        private int length;
    }

    private static final class Stack {
        private final List<Object> items = new ArrayList<>();
        private final int limit;

        Stack(int limit) {
            this.limit = limit;
        }
    }

    private static final class Closure {
        private final int code;
        private final List<Object> captures;

        Closure(int code, List<Object> captures) {
            this.code = code;
            this.captures = captures;
        }
    }

    private final Map<Constant, Object> namedStacks = new HashMap<>();
    private final int largest;

    /** No object has more than {@code largest} items. */
    Heap(int largest) {
        this.largest = largest;
    }

    Object of(Constant constant) {
        if (constant instanceof Constant.Text text) {
            Text literal = new Text(text.bytes().getBytes(StandardCharsets.ISO_8859_1));
            literal.isLiteral = true;
            return literal;
        }
        if (constant instanceof Constant.NamedStack named) {
            return namedStacks.computeIfAbsent(named, n -> new Stack(named.limit()));
        }
        return constant instanceof Constant.Int integer ? integer.value() : constant;
    }

    static Kind kindOf(Object value) {
        if (value instanceof Integer) {
            return Kind.INTEGER;
        } else if (value instanceof Text) {
            return Kind.STRING;
        } else if (value instanceof Object[]) {
            return Kind.ARRAY;
        } else if (value instanceof Table) {
            return Kind.TABLE;
        } else if (value instanceof Stack) {
            return Kind.STACK;
        }
        return value instanceof Closure ? Kind.FUNCTION : Kind.NIL;
    }

    static boolean isTrue(Object value) {
        return value instanceof Integer integer ? integer != 0 : !(value instanceof Constant.Nil);
    }

    static int integer(Object value) {
        return as(Integer.class, value);
    }

    static int code(Object function) {
        return as(Closure.class, function).code;
    }

    private static <T> T as(Class<T> type, Object value) {
        if (!type.isInstance(value)) {
            throw new Halt.Problem("an operand is " + kindOf(value) + ", not " + type.getSimpleName());
        }
        return type.cast(value);
    }

    static boolean equal(Object a, Object b) {
        requireWhole(a);
        requireWhole(b);
        return (a instanceof Text left && b instanceof Text right)
                ? Arrays.equals(left.bytes, right.bytes)
                : a.equals(b);
    }

    /** Of two integers or two strings. */
    static int compare(Object a, Object b) {
        return a instanceof Text left
                ? Arrays.compareUnsigned(left.bytes, as(Text.class, b).bytes)
                : Integer.compare(integer(a), integer(b));
    }

    private static int compareKeys(Object a, Object b) {
        int byKind = Boolean.compare(a instanceof Text, b instanceof Text);
        return byKind != 0 ? byKind : compare(a, b);
    }

    Object apply(Instruction instruction, List<Object> operands) {
        operands.forEach(Heap::requireWhole);
        Object first = operands.isEmpty() ? NOTHING : operands.get(0);
        Object second = operands.size() < 2 ? NOTHING : operands.get(1);
        Object last = operands.isEmpty() ? NOTHING : operands.get(operands.size() - 1);
        switch (instruction.op()) {
            case REQUIRE -> check(isTrue(first), (Fault) instruction.attribute(), last);
            case EXPECT -> check(((Kinds) instruction.attribute()).has(kindOf(first)), Fault.WRONG_TYPE, last);
            case EXPECT_ORDERED -> check(isKey(first) && kindOf(first) == kindOf(second), Fault.WRONG_TYPE, last);
            case SET_BYTE -> {
                byte[] bytes = as(Text.class, first).bytes;
                bytes[inside(second, bytes.length)] = (byte) integer(last);
            }
            case COPY_BYTES -> {
                byte[] target = as(Text.class, first).bytes;
                byte[] source = as(Text.class, operands.get(2)).bytes;
                for (int i = 0; i < integer(last); i++) {
                    target[inside(integer(second) + i, target.length)] =
                            source[inside(integer(operands.get(3)) + i, source.length)];
                }
            }
            case SET -> set(located(instruction, first, second), second, operands.get(2), last);
            case NEED, ROOM, PUSH, POP, PEEK, ROLL, CLEAR -> {
                return onStack(instruction, as(Stack.class, first), second, last);
            }
            default -> {
                return compute(instruction, operands, first, second);
            }
        }
        return NOTHING;
    }

    private Object compute(Instruction instruction, List<Object> operands, Object first, Object second) {
        return switch (instruction.op()) {
            case IS -> ((Kinds) instruction.attribute()).has(kindOf(first)) ? 1 : 0;
            case NOT -> isTrue(first) ? 0 : 1;
            case NEW_ARRAY, BLANK_ARRAY -> {
                Object[] array = new Object[size(integer(first))];
                Arrays.fill(array, second);
                yield array;
            }
            case ARRAY_OF -> operands.toArray();
            case NEW_TABLE -> {
                Table table = new Table();
                for (int i = 0; i < operands.size(); i += 2) {
                    set(table, operands.get(i), operands.get(i + 1), 0);
                }
                yield table;
            }
            case NEW_STRING -> new Text(new byte[size(integer(first))]);
            case CHARACTER -> character(first);
            case JOIN ->
                join(
                        as(Text.class, first),
                        second instanceof Text right ? right : character(second),
                        operands.get(2) instanceof Text witness ? isSame(witness, first) : isTrue(operands.get(2)));
            case GET_BYTE -> {
                byte[] bytes = as(Text.class, first).bytes;
                yield bytes[inside(second, bytes.length)] & 0xFF;
            }
            case GET -> get(located(instruction, first, second), second, operands.get(2));
            case LENGTH -> length(first);
            case NEXT_KEY -> {
                NavigableMap<Object, Object> entries = as(Table.class, first).entries;
                Object key = second instanceof Constant.Nil
                        ? entries.ceilingKey(Integer.MIN_VALUE)
                        : entries.higherKey(second);
                yield key == null ? Constant.NIL : key;
            }
            case NEW_FUNCTION -> new Closure(integer(first), List.copyOf(operands.subList(1, operands.size())));
            case CAPTURE -> {
                Closure closure = as(Closure.class, first);
                if (closure.code != integer(second)) {
                    throw new Halt.Problem("the function has the code " + closure.code);
                }
                yield closure.captures.get(inside(operands.get(2), closure.captures.size()));
            }
            case CODE -> code(first);
            case NEW_STACK -> new Stack(integer(first));
            default -> throw new Halt.Problem("it cannot be evaluated");
        };
    }

    private Object onStack(Instruction instruction, Stack stack, Object second, Object location) {
        List<Object> items = stack.items;
        int top = items.size() - 1;
        switch (instruction.op()) {
            case NEED -> check(Integer.compareUnsigned(integer(second), top + 1) <= 0, Fault.STACK_UNDERFLOW, location);
            case ROOM ->
                check(stack.limit < 0 || integer(second) <= stack.limit - items.size(), Fault.STACK_OVERFLOW, location);
            case PUSH -> {
                if (items.size() == stack.limit) {
                    throw new Halt.Problem("the stack is full");
                }
                items.add(second);
                size(Math.max(items.size() - Constant.NamedStack.MOST_HELD, 0));
            }
            case POP -> {
                return items.remove(top - inside(0, items.size()));
            }
            case PEEK -> {
                return items.get(top - inside(second, items.size()));
            }
            case ROLL -> items.add(items.remove(top - inside(second, items.size())));
            default -> items.clear();
        }
        return NOTHING;
    }

    private int size(int count) {
        if (count < 0) {
            throw new Halt.Problem("a length is " + count);
        }
        if (count > largest) {
            throw Halt.Faulted.outOfMemory();
        }
        return count;
    }

    private static int inside(Object index, int count) {
        if (Integer.compareUnsigned(integer(index), count) >= 0) {
            throw new Halt.Problem("an unchecked index is " + index + ", with " + count + " items");
        }
        return integer(index);
    }

    private static void check(boolean holds, Fault fault, Object location) {
        if (!holds) {
            throw integer(location) == 0
                    ? new Halt.Problem("what cannot fault does: " + fault)
                    : Halt.Faulted.of(fault, integer(location));
        }
    }

    private static boolean isKey(Object value) {
        return value instanceof Integer || value instanceof Text;
    }

    private static int index(Object key, int count, Object location) {
        check(key instanceof Integer, Fault.WRONG_TYPE, location);
        check(Integer.compareUnsigned(integer(key), count) < 0, Fault.INDEX_OUT_OF_RANGE, location);
        return integer(key);
    }

    private static Object get(Object container, Object key, Object location) {
        if (container instanceof Object[] array) {
            Object element = array[index(key, array.length, location)];
            if (element.equals(NOTHING)) {
                throw new Halt.Problem("an element is read before it is set");
            }
            return element;
        }
        if (container instanceof Text text) {
            return text.bytes[index(key, text.bytes.length, location)] & 0xFF;
        }
        check(container instanceof Table && isKey(key), Fault.WRONG_TYPE, location);
        return as(Table.class, container).entries.getOrDefault(key, Constant.NIL);
    }

    private void set(Object container, Object key, Object value, Object location) {
        if (container instanceof Object[] array) {
            array[index(key, array.length, location)] = value;
            return;
        }
        check(container instanceof Table && isKey(key), Fault.WRONG_TYPE, location);
        Table table = as(Table.class, container);
        if (value instanceof Constant.Nil) {
            table.entries.remove(key);
            if (key instanceof Integer index && index >= 1) {
                table.length = Math.min(table.length, index - 1);
            }
        } else {
            table.entries.put(key, value);
            size(table.entries.size());
            while (table.entries.containsKey(table.length + 1)) {
                table.length++;
            }
        }
    }

    static int length(Object container) {
        if (container instanceof Object[] array) {
            return array.length;
        } else if (container instanceof Text text) {
            return text.bytes.length;
        } else if (container instanceof Stack stack) {
            return stack.items.size();
        }
        return as(Table.class, container).length;
    }

    /** Gives the container, having seen that the key lies where the instruction says. */
    private static Object located(Instruction access, Object container, Object key) {
        KeyPosition position = KeyPosition.of(access);
        boolean holds = position == null
                || !(container instanceof Table table)
                || switch (position) {
                    case FOUND -> table.entries.containsKey(key);
                    case INSIDE -> integer(key) >= 1 && integer(key) <= length(table);
                    case LAST -> integer(key) == length(table);
                    case NEXT -> integer(key) == length(table) + 1;
                    case NEAR -> integer(key) >= 1 && integer(key) <= length(table) + 1;
                };
        if (!holds) {
            throw new Halt.Problem("a key is not " + position + ", in a table of length " + length(container));
        }
        return container;
    }

    private static Text character(Object value) {
        Text text = new Text(new byte[] {(byte) inside(value, 1 << Byte.SIZE)});
        text.isLiteral = true;
        return text;
    }

    private Text join(Text left, Text right, boolean isOwned) {
        byte[] bytes = Arrays.copyOf(left.bytes, size(left.bytes.length + right.bytes.length));
        System.arraycopy(right.bytes, 0, bytes, left.bytes.length, right.bytes.length);
        left.isGivenUp = isOwned && !left.isLiteral;
        return new Text(bytes);
    }

    private static void requireWhole(Object value) {
        if (value instanceof Text text && text.isGivenUp) {
            throw new Halt.Problem("a string is used after it was appended to in place");
        }
    }

    @SuppressWarnings("ReferenceEquality") // An equal string will not do.
    private static boolean isSame(Text one, Object other) {
        return one == other;
    }
}
