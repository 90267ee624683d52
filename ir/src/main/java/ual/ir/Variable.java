package ual.ir;

/** An assignable local, for code under construction. It starts as nil, or 0 if its type is an integer's. */
public final class Variable implements Attribute {
    private final String name;
    private final Type type;

    public Variable(String name, Type type) {
        this.name = name;
        this.type = type;
    }

    public String name() {
        return name;
    }

    public Type type() {
        return type;
    }
}
