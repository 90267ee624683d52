package ual.frontend.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What can be done to a stack. A word first needs {@link #takes()} items, else {@code stack underflow}; then it checks
 * their kinds; then it needs room for what it leaves, else {@code stack overflow}.
 *
 * <p>{@code PUSH} pushes all its arguments in order. {@code PEEK}, {@code PICK} and {@code ROLL} use their first
 * argument if any argument is written; with none written, {@code PEEK} uses 0 and the other two pop the number. It must
 * be an integer ({@code wrong type}) from 0 to below the depth ({@code stack underflow}). Other arguments are dropped.
 *
 * <p>The memory words take integers. They are little-endian; a store keeps the low bytes, and {@code LOAD} and {@code
 * LOAD16} are unsigned.
 */
public enum StackWord {
    PUSH(0, 0),
    POP(1, 0),
    PEEK(0, 0),
    /** Also written {@code len}. */
    DEPTH(0, 0),
    CLEAR(0, 0),
    PICK(0, 1),
    ROLL(0, 0),
    DUP(1, "aa"),
    DROP(1, ""),
    SWAP(2, "ba"),
    OVER(2, "aba"),
    ROT(3, "bca"),
    NROT(3, "cab"),
    NIP(2, "b"),
    TUCK(2, "bab"),
    DUP2(2, "abab"),
    DROP2(2, ""),
    SWAP2(4, "cdab"),
    OVER2(4, "abcdab"),
    ADD(BinaryOp.ADD),
    SUB(BinaryOp.SUB),
    MUL(BinaryOp.MUL),
    DIV(BinaryOp.DIV),
    MOD(BinaryOp.MOD),
    AND(BinaryOp.AND),
    OR(BinaryOp.OR),
    XOR(BinaryOp.XOR),
    SHL(BinaryOp.SHL),
    SHR(BinaryOp.SHR),
    EQ(BinaryOp.EQ),
    NE(BinaryOp.NE),
    LT(BinaryOp.LT),
    GT(BinaryOp.GT),
    LE(BinaryOp.LE),
    GE(BinaryOp.GE),
    NEG(1, 1),
    NOT(1, 1),
    STORE(2, 0),
    STORE16(2, 0),
    STORE32(2, 0),
    LOAD(1, 1),
    LOAD16(1, 1),
    LOAD32(1, 1);

    private static final Map<String, StackWord> BY_NAME = byName();
    private static final List<String> RETURN_STACK_WORDS = List.of("pushr", "popr", "peekr");

    private final int takes;
    private final int leaves;
    private final @Nullable String shuffle;
    private final @Nullable BinaryOp operator;
    private final String spelling = name().toLowerCase(Locale.ROOT);

    StackWord(int takes, int leaves) {
        this(takes, leaves, null, null);
    }

    StackWord(int takes, String shuffle) {
        this(takes, shuffle.length(), shuffle, null);
    }

    StackWord(BinaryOp operator) {
        this(2, 1, null, operator);
    }

    StackWord(int takes, int leaves, @Nullable String shuffle, @Nullable BinaryOp operator) {
        this.takes = takes;
        this.leaves = leaves;
        this.shuffle = shuffle;
        this.operator = operator;
    }

    public static @Nullable StackWord named(String name) {
        return BY_NAME.get(name);
    }

    /** The words that need no receiver: the methods of a stack, and three that use {@code rstack}. */
    public static List<String> predeclared() {
        List<String> names = new ArrayList<>(methods());
        names.addAll(RETURN_STACK_WORDS);
        return names;
    }

    public static boolean isPredeclared(String name) {
        return BY_NAME.containsKey(name) || RETURN_STACK_WORDS.contains(name);
    }

    /** The names of all the methods of a stack. */
    public static List<String> methods() {
        return List.copyOf(BY_NAME.keySet());
    }

    private static Map<String, StackWord> byName() {
        Map<String, StackWord> words = new LinkedHashMap<>();
        for (StackWord word : values()) {
            words.put(word.spelling, word);
        }
        words.put("len", DEPTH);
        return words;
    }

    public String spelling() {
        return spelling;
    }

    /** How many items it removes, apart from what depends on its arguments or on the depth. */
    public int takes() {
        return takes;
    }

    /** How many items it then pushes, apart from the arguments of {@code PUSH}. */
    public int leaves() {
        return leaves;
    }

    /** For a word that only rearranges: the items that it leaves, where {@code a} is the deepest one that it took. */
    public @Nullable String shuffle() {
        return shuffle;
    }

    /** For a word {@code a b -- a op b}: the operator, whose rules it follows. */
    public @Nullable BinaryOp operator() {
        return operator;
    }

    public boolean givesValue() {
        return this == POP || this == PEEK || this == DEPTH;
    }

    public boolean takesPosition() {
        return this == PEEK || this == PICK || this == ROLL;
    }

    /** How many bytes of memory it reads or writes. */
    public int accessWidth() {
        return switch (this) {
            case STORE, LOAD -> 1;
            case STORE16, LOAD16 -> 2;
            case STORE32, LOAD32 -> 4;
            default -> 0;
        };
    }
}
