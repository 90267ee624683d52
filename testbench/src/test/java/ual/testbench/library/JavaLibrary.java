package ual.testbench.library;

import java.util.Arrays;
import java.util.function.Supplier;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/**
 * The library a second time, in Java, with its own list of the kinds that it takes. An iterator is a {@link Supplier}.
 * Its one embedded file is {@code f}, and its memory is a few bytes from address 0.
 */
final class JavaLibrary {
    static final int MEMORY_BYTES = 64;

    private final byte[] memory = new byte[MEMORY_BYTES];
    private final String input;
    private final String embedded;
    private int consumed;
    private boolean lineEndedInReturn;
    private int randomState = 1;
    private int position;
    private boolean isOpen;

    JavaLibrary(String input, String embedded) {
        this.input = input;
        this.embedded = embedded;
    }

    static Object[] results(Object... values) {
        return values;
    }

    /** A list of one value, even if that is an array. */
    static Object[] result(Object value) {
        return new Object[] {value};
    }

    /** A letter for each parameter: integer, string, array or any value; a capital also takes nil. */
    static String signature(String name) {
        return switch (name) {
            case "tonumber", "pairs", "ipairs" -> "v";
            case "assert" -> "vv";
            case "string.len", "string.upper", "string.lower" -> "s";
            case "string.sub" -> "sII";
            case "string.byte" -> "sI";
            case "string.rep" -> "si";
            case "string.find" -> "ssIv";
            case "string.match" -> "ssI";
            case "string.gmatch", "str.Index", "str.Split" -> "ss";
            case "str.Join" -> "as";
            case "con.ReadLine", "con.Key", "file.close" -> "";
            case "math.Min", "math.Max", "math.Pow", "mem.Poke", "mem.Poke16", "mem.Poke32" -> "ii";
            case "mem.Copy", "mem.Fill" -> "iii";
            case "file.open", "file.read" -> "S";
            case "file.write" -> "v";
            default -> "i";
        };
    }

    Object[] call(String name, Object[] arguments) {
        String signature = signature(name);
        for (int i = 0; i < signature.length(); i++) {
            Object value = Kinds.at(arguments, i);
            char wanted = signature.charAt(i);
            boolean fits =
                    switch (Character.toLowerCase(wanted)) {
                        case 'i' -> value instanceof Integer;
                        case 's' -> value instanceof String;
                        case 'a' -> value instanceof Object[];
                        default -> true;
                    };
            if (!fits && !(value == Nil.NIL && Character.isUpperCase(wanted))) {
                throw Fault.wrongType();
            }
        }
        Object a = Kinds.at(arguments, 0);
        Object b = Kinds.at(arguments, 1);
        Object c = Kinds.at(arguments, 2);
        return switch (name) {
            case "tonumber" -> result(JavaStrings.toNumber(a));
            case "assert" -> check(a, b);
            case "pairs" -> result(a);
            case "ipairs" -> result(indexed(a));
            case "string.len" -> result(((String) a).length());
            case "string.sub" -> result(JavaStrings.sub((String) a, or(b, 1), or(c, -1)));
            case "string.byte" -> result(JavaStrings.byteAt((String) a, or(b, 1)));
            case "string.upper" -> result(JavaStrings.changeCase((String) a, 'a', 'A'));
            case "string.lower" -> result(JavaStrings.changeCase((String) a, 'A', 'a'));
            case "string.rep" -> result(JavaStrings.repeat((String) a, (int) b));
            case "string.find" ->
                Kinds.isTrue(Kinds.at(arguments, 3))
                        ? JavaStrings.findPlain((String) a, (String) b, or(c, 1))
                        : JavaStrings.search((String) a, (String) b, or(c, 1), true);
            case "string.match" -> JavaStrings.search((String) a, (String) b, or(c, 1), false);
            case "string.gmatch" -> result(JavaStrings.matches((String) a, (String) b));
            case "con.ReadLine" -> result(readLine());
            case "con.Key" -> result(consumed < input.length() ? (Object) read() : Nil.NIL);
            case "str.Index" -> result(((String) a).indexOf((String) b));
            case "str.Split" -> result(JavaStrings.split((String) a, (String) b));
            case "str.Join" -> result(JavaStrings.join((Object[]) a, (String) b));
            case "str.Char" -> result(JavaStrings.character((int) a));
            case "math.Abs" -> result(Math.abs((int) a));
            case "math.Min" -> result(Math.min((int) a, (int) b));
            case "math.Max" -> result(Math.max((int) a, (int) b));
            case "math.Pow" -> result(power((int) a, notNegative((int) b)));
            case "math.Sqrt" -> result((int) Math.sqrt(notNegative((int) a)));
            case "math.U8" -> result((int) a & 0xFF);
            case "math.I8" -> result((int) (byte) (int) a);
            case "math.U16" -> result((int) a & 0xFFFF);
            case "math.I16" -> result((int) (short) (int) a);
            case "math.Random" -> result(random((int) a));
            case "math.Seed" -> done(() -> randomState = Math.max(1, (int) a & 0xFFFF));
            case "mem.Peek" -> result(load((int) a, 1));
            case "mem.Peek16" -> result(load((int) a, 2));
            case "mem.Peek32" -> result(load((int) a, 4));
            case "mem.Poke" -> done(() -> store((int) a, 1, (int) b));
            case "mem.Poke16" -> done(() -> store((int) a, 2, (int) b));
            case "mem.Poke32" -> done(() -> store((int) a, 4, (int) b));
            case "mem.Copy" -> done(() -> System.arraycopy(memory, (int) b, memory, (int) a, notNegative((int) c)));
            case "mem.Fill" -> done(() -> Arrays.fill(memory, (int) a, (int) a + notNegative((int) c), (byte) (int) b));
            case "file.open" -> open(a);
            case "file.read" -> readFile(a);
            case "file.write" -> writeFile(a);
            case "file.close" -> done(() -> isOpen = false);
            default -> throw new IllegalArgumentException(name);
        };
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

    private static Object[] check(Object condition, Object text) {
        if (!Kinds.isTrue(condition)) {
            throw Fault.of(text == Nil.NIL ? "assertion failed" : Kinds.text(text));
        }
        return results();
    }

    private static Supplier<Object[]> indexed(Object source) {
        if (!(source instanceof Object[] array)) {
            throw Fault.wrongType();
        }
        int[] given = {0};
        return () -> given[0] < array.length ? results(given[0], array[given[0]++]) : result(Nil.NIL);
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

    private int load(int address, int width) {
        int value = 0;
        for (int i = 0; i < width; i++) {
            value |= (memory[address + i] & 0xFF) << (8 * i);
        }
        return value;
    }

    private void store(int address, int width, int value) {
        for (int i = 0; i < width; i++) {
            memory[address + i] = (byte) (value >> (8 * i));
        }
    }

    private int read() {
        return consumed < input.length() ? input.charAt(consumed++) : -1;
    }

    private Object readLine() {
        int c = read();
        if (c == '\n' && lineEndedInReturn) {
            c = read();
        }
        StringBuilder line = new StringBuilder();
        for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
            line.append((char) c);
        }
        lineEndedInReturn = c == '\r';
        return c < 0 && line.isEmpty() ? Nil.NIL : line.toString();
    }

    /** Gives the error. What a file's functions give is their {@code Ok} and their {@code Err}. */
    private Object[] open(Object mode) {
        return switch (mode == Nil.NIL ? "r" : (String) mode) {
            case "r", "rb" -> {
                isOpen = true;
                position = 0;
                yield result(Nil.NIL);
            }
            case "w", "wb", "a", "ab" -> result("cannot write");
            default -> throw Fault.badArgument();
        };
    }

    private Object[] readFile(Object what) {
        boolean all = what.equals("*all") || what.equals("*a");
        if (!all && what != Nil.NIL && !what.equals("*line") && !what.equals("*l")) {
            throw Fault.badArgument();
        }
        if (!isOpen || (!all && position == embedded.length())) {
            return results(Nil.NIL, isOpen ? "end of file" : "file is closed");
        }
        int start = position;
        int feed = all ? -1 : embedded.indexOf('\n', start);
        position = feed < 0 ? embedded.length() : feed + 1;
        int end = feed < 0 ? position : feed > start && embedded.charAt(feed - 1) == '\r' ? feed - 1 : feed;
        return results(embedded.substring(start, end), Nil.NIL);
    }

    private Object[] writeFile(Object value) {
        if (!(value instanceof String || value instanceof Integer)) {
            throw Fault.wrongType();
        }
        return results(Nil.NIL, isOpen ? "not open for writing" : "file is closed");
    }
}
