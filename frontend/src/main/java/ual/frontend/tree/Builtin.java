package ual.frontend.tree;

import org.jspecify.annotations.Nullable;

/**
 * The public library: predeclared functions, string methods and the members of the library's packages. The language
 * manual says what each does.
 *
 * <p>Missing arguments are nil and extra ones are dropped, as for any function. All kinds are checked ({@code wrong
 * type}) before any range ({@code bad argument}), and a fault is reported at the line of the call.
 */
public enum Builtin {
    TONUMBER("", "tonumber", "v", 1),
    TOSTRING("", "tostring", "v", 1),
    TYPE("", "type", "v", 1),
    PRINT("", "print", "*", 0),
    ASSERT("", "assert", "vv", 0),
    ERROR("", "error", "v", 0),
    PAIRS("", "pairs", "v", 1),
    IPAIRS("", "ipairs", "v", 1),
    ARRAY_NEW("Array", "new", "iv", 1),
    STACK_NEW("Stack", "new", "I", 1),
    STRING_LEN("string", "len", "s", 1),
    STRING_SUB("string", "sub", "sII", 1),
    STRING_BYTE("string", "byte", "sI", 1),
    STRING_UPPER("string", "upper", "s", 1),
    STRING_LOWER("string", "lower", "s", 1),
    STRING_REP("string", "rep", "si", 1),
    STRING_FIND("string", "find", "ssIv", -1),
    STRING_MATCH("string", "match", "ssI", -1),
    STRING_GMATCH("string", "gmatch", "ss", 1),
    FMT_PRINTF("fmt", "Printf", "s*", 0),
    FMT_SPRINTF("fmt", "Sprintf", "s*", 1),
    CON_PRINT("con", "Print", "v", 0),
    CON_PRINTF("con", "Printf", "s*", 0),
    CON_READ_LINE("con", "ReadLine", "", 1),
    CON_KEY("con", "Key", "", 1),
    CON_CLS("con", "Cls", "", 0),
    CON_AT("con", "At", "ii", 0),
    CON_PRINTAT("con", "Printat", "iiv", 0),
    STR_INDEX("str", "Index", "ss", 1),
    STR_SPLIT("str", "Split", "ss", 1),
    STR_JOIN("str", "Join", "as", 1),
    STR_CHAR("str", "Char", "i", 1),
    MATH_ABS("math", "Abs", "i", 1),
    MATH_MIN("math", "Min", "ii", 1),
    MATH_MAX("math", "Max", "ii", 1),
    MATH_POW("math", "Pow", "ii", 1),
    MATH_SQRT("math", "Sqrt", "i", 1),
    MATH_U8("math", "U8", "i", 1),
    MATH_I8("math", "I8", "i", 1),
    MATH_U16("math", "U16", "i", 1),
    MATH_I16("math", "I16", "i", 1),
    MATH_RANDOM("math", "Random", "i", 1),
    MATH_SEED("math", "Seed", "i", 0),
    SYS_EXIT("sys", "Exit", "v", 0),
    SYS_MILLIS("sys", "Millis", "", 1),
    SYS_SLEEP("sys", "Sleep", "i", 0),
    SYS_REBOOT("sys", "Reboot", "", 0),
    SYS_ON_TIMER("sys", "OnTimer", "iF", 0),
    SYS_ON_PIN("sys", "OnPin", "iiF", 0),
    SYS_ON_RASTER("sys", "OnRaster", "iF", 0),
    SYS_CRITICAL("sys", "Critical", "f", -1),
    MEM_PEEK("mem", "Peek", "i", 1),
    MEM_PEEK16("mem", "Peek16", "i", 1),
    MEM_PEEK32("mem", "Peek32", "i", 1),
    MEM_POKE("mem", "Poke", "ii", 0),
    MEM_POKE16("mem", "Poke16", "ii", 0),
    MEM_POKE32("mem", "Poke32", "ii", 0),
    MEM_COPY("mem", "Copy", "iii", 0),
    MEM_FILL("mem", "Fill", "iii", 0),
    /** Written as a constant, and resolved to a call, since only the target knows it. */
    IO_LED("io", "LED", "", 1),
    IO_PIN_MODE("io", "PinMode", "ii", 0),
    IO_WRITE_PIN("io", "WritePin", "iv", 0),
    IO_READ_PIN("io", "ReadPin", "i", 1),
    IO_READ_ANALOG("io", "ReadAnalog", "i", 1),
    IO_WRITE_PWM("io", "WritePwm", "ii", 0),
    IO_OPEN("io", "open", "sS", 1);

    private final String owner;
    private final String member;
    private final String signature;
    private final int results;

    Builtin(String owner, String member, String signature, int results) {
        this.owner = owner;
        this.member = member;
        this.signature = signature;
        this.results = results;
    }

    public static @Nullable Builtin find(String owner, String member) {
        for (Builtin builtin : values()) {
            if (builtin.member.equals(member) && builtin.owner.equals(owner)) {
                return builtin;
            }
        }
        return null;
    }

    /** The package; {@code Array}, {@code Stack} or {@code string}; or empty for a predeclared function. */
    public String owner() {
        return owner;
    }

    public String member() {
        return member;
    }

    /** The named parameters, a string method's receiver included. */
    public int parameterCount() {
        return signature.length() - (variadic() ? 1 : 0);
    }

    public boolean variadic() {
        return signature.endsWith("*");
    }

    /** The kind that a named parameter must have, or null if it takes any value. */
    public @Nullable Kind parameterKind(int index) {
        return switch (signature.charAt(index)) {
            case 'i', 'I' -> Kind.NUMBER;
            case 's', 'S' -> Kind.STRING;
            case 'f', 'F' -> Kind.FUNCTION;
            case 'a' -> Kind.ARRAY;
            default -> null;
        };
    }

    /** Whether a named parameter takes a value of that kind. An optional one also takes nil. */
    public boolean accepts(int index, Kind kind) {
        Kind wanted = parameterKind(index);
        return wanted == null || wanted == kind || (kind == Kind.NIL && Character.isUpperCase(signature.charAt(index)));
    }

    /** How many results it gives, or -1 if that varies. */
    public int results() {
        return results;
    }

    public boolean takesFormat() {
        return this == FMT_PRINTF || this == FMT_SPRINTF || this == CON_PRINTF;
    }

    public String spelling() {
        return owner.isEmpty() ? member : owner + "." + member;
    }
}
