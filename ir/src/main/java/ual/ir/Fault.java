package ual.ir;

/** The faults that the language itself raises. */
public enum Fault implements Attribute {
    STACK_UNDERFLOW("StackUnderflow", true),
    STACK_OVERFLOW("StackOverflow", true),
    INDEX_OUT_OF_RANGE("IndexOutOfRange", true),
    WRONG_TYPE("WrongType", true),
    DIVISION_BY_ZERO("DivisionByZero", false),
    BAD_ARGUMENT("BadArgument", false);

    private final String handler;
    private final boolean isOptional;

    Fault(String handler, boolean isOptional) {
        this.handler = handler;
        this.isOptional = isOptional;
    }

    /** The runtime function that reports this fault. It takes a location and does not return. */
    public String handler() {
        return "fault." + handler;
    }

    /** Whether {@code --unchecked} removes the check. */
    public boolean isOptional() {
        return isOptional;
    }
}
