package ual.interpreter.library;

import static ual.interpreter.library.Native.result;
import static ual.interpreter.library.Native.results;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import ual.frontend.tree.Builtin;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.Table;
import ual.interpreter.value.ValueStack;

/** Every {@link Builtin}. */
public final class Library {
    private final Map<Builtin, Callable> functions = new EnumMap<>(Builtin.class);
    private final Heap heap;
    private final Console console;
    private final Memory memory;
    private final FileSystem files;
    private final Strings strings;
    private final Board board;
    private int randomState = 1;

    /**
     * Makes the library of one run.
     *
     * @param onStep counts a step of work that may go on for long, as matching a pattern does
     */
    public Library(Heap heap, Console console, Memory memory, FileSystem files, Board board, Runnable onStep) {
        this.board = board;
        this.heap = heap;
        this.console = console;
        this.memory = memory;
        this.files = files;
        this.strings = new Strings(heap, onStep);
    }

    /** The same value every time. */
    public Callable function(Builtin builtin) {
        return functions.computeIfAbsent(builtin, key -> new Native(Nil.NIL, arguments -> call(key, arguments)));
    }

    private Object[] call(Builtin builtin, Object[] arguments) {
        for (int i = 0; i < builtin.parameterCount(); i++) {
            if (!builtin.accepts(i, Kinds.of(Kinds.at(arguments, i)))) {
                throw Fault.wrongType();
            }
        }
        Object a = Kinds.at(arguments, 0);
        Object b = Kinds.at(arguments, 1);
        Object c = Kinds.at(arguments, 2);
        return switch (builtin) {
            case TONUMBER -> result(Strings.toNumber(a));
            case TOSTRING -> result(Kinds.text(a));
            case TYPE -> result(Kinds.of(a).typeName());
            case PRINT -> write(line(arguments));
            case ASSERT -> check(a, b);
            case ERROR -> throw Fault.of(Kinds.text(a));
            case PAIRS -> result(a);
            case IPAIRS -> result(indexed(a));
            case ARRAY_NEW -> result(newArray((int) a, arguments.length < 2 ? 0 : b));
            case STACK_NEW -> result(new ValueStack(notNegative(or(a, ValueStack.UNBOUNDED)), heap));
            case STRING_LEN -> result(((String) a).length());
            case STRING_SUB -> result(strings.sub((String) a, or(b, 1), or(c, -1)));
            case STRING_BYTE -> result(Strings.byteAt((String) a, or(b, 1)));
            case STRING_UPPER -> result(strings.changeCase((String) a, 'a', 'A'));
            case STRING_LOWER -> result(strings.changeCase((String) a, 'A', 'a'));
            case STRING_REP -> result(strings.repeat((String) a, (int) b));
            case STRING_FIND ->
                Kinds.isTrue(Kinds.at(arguments, 3))
                        ? Strings.findPlain((String) a, (String) b, or(c, 1))
                        : strings.search((String) a, (String) b, or(c, 1), true);
            case STRING_MATCH -> strings.search((String) a, (String) b, or(c, 1), false);
            case STRING_GMATCH -> result(strings.matches((String) a, (String) b));
            case FMT_PRINTF, CON_PRINTF -> write(Formatter.format(arguments, heap));
            case FMT_SPRINTF -> result(Formatter.format(arguments, heap));
            case CON_PRINT -> write(Kinds.text(a));
            case CON_READ_LINE -> result(console.readLine(heap));
            case CON_KEY -> result(console.key());
            case STR_INDEX -> result(((String) a).indexOf((String) b));
            case STR_SPLIT -> result(strings.split((String) a, (String) b));
            case STR_JOIN -> result(strings.join((Object[]) a, (String) b));
            case STR_CHAR -> result(Strings.character((int) a));
            case MATH_ABS -> result(Math.abs((int) a));
            case MATH_MIN -> result(Math.min((int) a, (int) b));
            case MATH_MAX -> result(Math.max((int) a, (int) b));
            case MATH_POW -> result(power((int) a, notNegative((int) b)));
            case MATH_SQRT -> result((int) Math.sqrt(notNegative((int) a)));
            case MATH_U8 -> result((int) a & 0xFF);
            case MATH_I8 -> result((int) ((Integer) a).byteValue());
            case MATH_U16 -> result((int) a & 0xFFFF);
            case MATH_I16 -> result((int) ((Integer) a).shortValue());
            case MATH_RANDOM -> result(random((int) a));
            case MATH_SEED -> done(() -> randomState = Math.max(1, (int) a & 0xFFFF));
            case SYS_EXIT -> throw new Exit(a);
            case MEM_PEEK -> result(memory.load((int) a, 1));
            case MEM_PEEK16 -> result(memory.load((int) a, 2));
            case MEM_PEEK32 -> result(memory.load((int) a, 4));
            case MEM_POKE -> done(() -> memory.store((int) a, 1, (int) b));
            case MEM_POKE16 -> done(() -> memory.store((int) a, 2, (int) b));
            case MEM_POKE32 -> done(() -> memory.store((int) a, 4, (int) b));
            case MEM_COPY -> done(() -> memory.copy((int) a, (int) b, (int) c));
            case MEM_FILL -> done(() -> memory.fill((int) a, (int) b, (int) c));
            case CON_CLS -> write("\033[2J\033[H");
            case CON_AT -> write(cursorTo((int) a, (int) b));
            case CON_PRINTAT -> write(cursorTo((int) a, (int) b) + Kinds.text(c));
            case SYS_MILLIS,
                    SYS_SLEEP,
                    SYS_REBOOT,
                    SYS_ON_TIMER,
                    SYS_ON_PIN,
                    SYS_ON_RASTER,
                    SYS_CRITICAL,
                    IO_LED,
                    IO_PIN_MODE,
                    IO_WRITE_PIN,
                    IO_READ_PIN,
                    IO_READ_ANALOG,
                    IO_WRITE_PWM -> board.call(builtin, a, b, c);
            case IO_OPEN -> result(files.open((String) a, b instanceof String mode ? mode : "r"));
        };
    }

    private static String cursorTo(int column, int row) {
        return "\033[" + (Board.within(row, 0, 255) + 1) + ";" + (Board.within(column, 0, 255) + 1) + "H";
    }

    private static Object[] done(Runnable action) {
        action.run();
        return results();
    }

    private static int or(Object optional, int fallback) {
        return optional instanceof Integer number ? number : fallback;
    }

    private static int notNegative(int number) {
        if (number < 0) {
            throw Fault.badArgument();
        }
        return number;
    }

    private Object[] write(String text) {
        console.write(text);
        return results();
    }

    private static String line(Object[] values) {
        StringJoiner line = new StringJoiner(" ", "", "\n");
        for (Object value : values) {
            line.add(Kinds.text(value));
        }
        return line.toString();
    }

    private static Object[] check(Object condition, Object text) {
        if (!Kinds.isTrue(condition)) {
            throw Fault.of(text == Nil.NIL ? "assertion failed" : Kinds.text(text));
        }
        return results();
    }

    private Object[] newArray(int length, Object fill) {
        heap.chargeArray(notNegative(length));
        Object[] array = new Object[length];
        Arrays.fill(array, fill);
        return array;
    }

    private static Callable indexed(Object source) {
        int[] given = {0};
        if (source instanceof Object[] array) {
            return new Native(
                    array,
                    arguments -> given[0] < array.length ? results(given[0], array[given[0]++]) : result(Nil.NIL));
        }
        if (source instanceof Table table) {
            return new Native(table, arguments -> {
                Object value = table.get(given[0] + 1);
                return value == Nil.NIL ? result(Nil.NIL) : results(++given[0], value);
            });
        }
        throw Fault.wrongType();
    }

    private static int power(int base, int exponent) {
        int product = 1;
        for (int bit = 31; bit >= 0; bit--) {
            product *= product * (((exponent >> bit) & 1) == 0 ? 1 : base);
        }
        return product;
    }

    private int random(int range) {
        if (range < 1 || range > 0x10000) {
            throw Fault.badArgument();
        }
        randomState ^= (randomState << 7) & 0xFFFF;
        randomState ^= randomState >> 9;
        randomState ^= (randomState << 8) & 0xFFFF;
        return randomState % range;
    }
}
