package ual.ir;

/**
 * The instructions, each as {@code <attribute> operands -> results}.
 *
 * <p>A <i>location</i> is an integer that the runtime turns into a file and line. It is an operand so that a library
 * function can take its caller's. An operation that does not take one cannot fault: checks before it have made sure of
 * its operands. So a dynamic operation must not move above a check or branch.
 */
public enum Op {
    /** {@code a b -> r}, like all up to {@link #USHR}: on integers, as in the language. The divisor is not 0. */
    ADD(Effect.NONE),
    SUB(Effect.NONE),
    MUL(Effect.NONE),
    DIV(Effect.NONE),
    MOD(Effect.NONE),
    AND(Effect.NONE),
    OR(Effect.NONE),
    XOR(Effect.NONE),
    SHL(Effect.NONE),
    SHR(Effect.NONE),
    /** Shifts zeros in. */
    USHR(Effect.NONE),
    /** {@code a -> r}: extends the low byte with its sign. */
    SEXT8(Effect.NONE),
    SEXT16(Effect.NONE),
    /** {@code a -> a}, in the result's type. */
    COPY(Effect.NONE),

    /** {@code a b -> flag}, like the next five: 0 or 1. This and {@link #NE} take values of any kinds. */
    EQ(Effect.NONE),
    NE(Effect.NONE),
    /** This and {@link #LE} take two integers or two strings. */
    LT(Effect.NONE),
    LE(Effect.NONE),
    /** This and {@link #ULE} compare integers as unsigned 32-bit numbers. */
    ULT(Effect.NONE),
    ULE(Effect.NONE),

    /** {@code i step limit -> flag}: whether {@code i + step}, unwrapped, is not past the limit. {@code i} is not. */
    CAN_STEP(Effect.NONE, Level.DYNAMIC, Level.RANGED),
    /** {@code i step limit -> i+step}, only where {@link #CAN_STEP} has given 1. It must not move from there. */
    STEP(Effect.NONE, Level.DYNAMIC, Level.RANGED),

    /** {@code <Access> base index -> value}: at {@code base + index + offset}, wrapped to a pointer's width. */
    LOAD(Effect.READS),
    /** {@code <Access> base index value}. */
    STORE(Effect.WRITES),
    /** {@code <Global> -> value}. */
    GET_GLOBAL(Effect.READS, Level.DYNAMIC, Level.RANGED),
    /** {@code <Global> value}. */
    SET_GLOBAL(Effect.WRITES, Level.DYNAMIC, Level.RANGED),
    /** {@code <Function> arguments -> results}, exactly as many of each as the function has. */
    CALL(Effect.WRITES),
    /** {@code <Name> integers -> integers}: something that the back end provides, in order with volatile accesses; or {@code <Assembly>}. */
    NATIVE(Effect.WRITES),

    /** {@code <Function> flag arguments}: if the flag is 0, calls the function, which does not return. */
    CHECK(Effect.WRITES, Level.MEMORY, Level.RANGED),
    /** {@code flag}: a check that {@code --unchecked} has removed. Analyses may rely on it. */
    ASSUME(Effect.WRITES, Level.MEMORY, Level.MEMORY),

    /** {@code <Name> integers -> integers}: calls a function of the {@link RuntimeLibrary}, which does not allocate. */
    RUNTIME(Effect.WRITES, Level.DYNAMIC),
    /** {@code <Fault> value location}: faults unless the value is true. */
    REQUIRE(Effect.WRITES, Level.DYNAMIC),
    /** {@code <Kinds> value location}: faults unless the value is of one of the kinds. */
    EXPECT(Effect.WRITES, Level.DYNAMIC),
    /** {@code a b location}: faults unless they are two integers or two strings. */
    EXPECT_ORDERED(Effect.WRITES, Level.DYNAMIC),
    /** {@code <Kinds> value -> flag}. */
    IS(Effect.NONE, Level.DYNAMIC),
    /** {@code value -> flag}: 1 for 0 and nil. */
    NOT(Effect.NONE, Level.DYNAMIC),

    /** {@code length fill -> array}; the length is not negative. */
    NEW_ARRAY(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code length -> array}, of which no element is read before it is set. */
    BLANK_ARRAY(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code elements -> array}. */
    ARRAY_OF(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code key value key value... -> table}; the keys are distinct string constants. */
    NEW_TABLE(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code length -> string}, to be filled by {@link #SET_BYTE} before anything else uses it. */
    NEW_STRING(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code byte -> string}: of that one byte, from 0 to 255. */
    CHARACTER(Effect.ALLOCATES, Level.DYNAMIC),
    /**
     * {@code left right isOwned -> string}: two strings joined, or a string and a byte. If the flag is set, or is
     * the left string itself, nothing will look at that again.
     */
    JOIN(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code string index byte}: the index is inside; only the low byte counts. */
    SET_BYTE(Effect.WRITES, Level.DYNAMIC),
    /** {@code string index source from count}: sets so many bytes from those of another string. All are inside. */
    COPY_BYTES(Effect.WRITES, Level.DYNAMIC),
    /** {@code string index -> byte}: the index is inside. */
    GET_BYTE(Effect.NONE, Level.DYNAMIC),
    /**
     * {@code container key location -> value}: the language's {@code container[key]}, with its faults. A table takes
     * integers and strings, an array or a string only integers; all else is of the wrong type. It may have a {@link KeyPosition}.
     */
    GET(Effect.WRITES, Level.DYNAMIC),
    /** {@code container key value location}: like {@link #GET}, but not for strings. */
    SET(Effect.WRITES, Level.DYNAMIC),
    /** {@code container -> count}: of a string, array, table or stack. */
    LENGTH(Effect.READS, Level.DYNAMIC),
    /** {@code table key -> key}: the next greater key, the first if given nil, and nil if there is none. */
    NEXT_KEY(Effect.READS, Level.DYNAMIC),

    /** {@code code captures -> function}; the code is a constant key of {@link Program#functionValues}. */
    NEW_FUNCTION(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code function code index -> value}: a capture of a function of that code. Code and index are constants. */
    CAPTURE(Effect.NONE, Level.DYNAMIC),
    /** {@code function -> code}. */
    CODE(Effect.NONE, Level.DYNAMIC),
    /** {@code function arguments -> results}: calls the function of that code with all the operands. */
    APPLY(Effect.WRITES, Level.DYNAMIC),

    /** {@code limit -> stack}; the limit is a count or {@link Constant.NamedStack#UNLIMITED}. */
    NEW_STACK(Effect.ALLOCATES, Level.DYNAMIC),
    /** {@code stack count location}: a stack underflow unless the depth is at least the count, taken as unsigned. */
    NEED(Effect.WRITES, Level.DYNAMIC),
    /** {@code stack count location}: a stack overflow unless the limit allows that many more. The count is constant. */
    ROOM(Effect.WRITES, Level.DYNAMIC),
    /** {@code stack value}. */
    PUSH(Effect.WRITES, Level.DYNAMIC),
    /** {@code stack -> value}. */
    POP(Effect.WRITES, Level.DYNAMIC),
    /** {@code stack n -> value}: the item n below the top. */
    PEEK(Effect.READS, Level.DYNAMIC),
    /** {@code stack n}: moves the item n below the top to the top. */
    ROLL(Effect.WRITES, Level.DYNAMIC),
    /** {@code stack}. */
    CLEAR(Effect.WRITES, Level.DYNAMIC),

    /** {@code <Variable> -> value}. This and {@link #ASSIGN} last only until the function is put in SSA form. */
    READ(Effect.READS),
    /** {@code <Variable> value}. */
    ASSIGN(Effect.WRITES),

    /** One edge. */
    JUMP(Effect.ENDS_BLOCK),
    /** {@code value}: the first edge if it is true (neither 0 nor nil), else the second. */
    BRANCH(Effect.ENDS_BLOCK),
    /** {@code <Keys> integer}: an edge for each key, then the default. */
    SWITCH(Effect.ENDS_BLOCK),
    /** {@code results}. */
    RETURN(Effect.ENDS_BLOCK),
    /** Control never gets here. */
    UNREACHABLE(Effect.ENDS_BLOCK);

    /** What an instruction does beside giving its results. */
    public enum Effect {
        /** The results depend on the operands alone. */
        NONE,
        READS,
        /** Gives a new object; not running out of memory is no change of meaning. */
        ALLOCATES,
        /** May write, print or fault. */
        WRITES,
        ENDS_BLOCK
    }

    private final Effect effect;
    private final Level first;
    private final Level last;

    Op(Effect effect) {
        this(effect, Level.DYNAMIC, Level.MACHINE);
    }

    Op(Effect effect, Level only) {
        this(effect, only, only);
    }

    Op(Effect effect, Level first, Level last) {
        this.effect = effect;
        this.first = first;
        this.last = last;
    }

    public Effect effect() {
        return effect;
    }

    public boolean allowedAt(Level level) {
        return first.compareTo(level) <= 0 && level.compareTo(last) <= 0;
    }

    /** Whether {@link Arithmetic#apply} computes it. */
    public boolean isArithmetic() {
        return compareTo(STEP) <= 0;
    }

    public boolean isComparison() {
        return compareTo(EQ) >= 0 && compareTo(ULE) <= 0;
    }

    public boolean isCommutative() {
        return switch (this) {
            case ADD, MUL, AND, OR, XOR, EQ, NE -> true;
            default -> false;
        };
    }
}
