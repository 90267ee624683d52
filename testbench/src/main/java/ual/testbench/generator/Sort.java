package ual.testbench.generator;

/** What a fragment is. An expression's sort comes with the simplest expression of that sort. */
public enum Sort {
    /** Text that is only changed through its parts. */
    TEXT(""),
    /** Statements, each on a line of its own, and each optional. */
    BLOCK(""),
    /** The words of a stacked line, each optional. */
    WORDS(""),
    INTEGER("0"),
    INTEGER_OR_NIL("nil"),
    /** Printable ASCII, which every console shows alike. */
    STRING("\"\""),
    /** Of integers, and at least {@link Scope#leastLength} of them. */
    ARRAY("Array.new(8)"),
    /** Like {@link #ARRAY}, but every element goes through {@link Scope#narrowElement}. */
    NARROW_ARRAY("Array.new(8)"),
    /** The integers {@code x} and {@code y}, and perhaps the record {@code next} and the value {@code extra}. */
    RECORD("{x = 0, y = 0}"),
    /** Of records. */
    RECORDS("Array.new(8, {x = 0, y = 0})"),
    /** Of values of any kinds. */
    MIXED_ARRAY("Array.new(8)"),
    /** From integers and strings to integers. */
    TABLE("{}"),
    /** {@code Ok} with an integer, or {@code Err} with a string. */
    RESULT("{Ok = 0}"),
    /** Of integers. */
    STACK("Stack.new()"),
    /** From an integer to an integer. */
    FUNCTION("math.Abs"),
    ANY("nil");

    final String simplest;

    Sort(String simplest) {
        this.simplest = simplest;
    }

    boolean isExpression() {
        return !simplest.isEmpty();
    }
}
