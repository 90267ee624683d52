package ual.ir;

/** A variable of the whole program, whose address nothing takes. */
public final class Global implements Attribute {
    private final String name;
    private Type type;
    private Constant initial;

    /** Made by {@link Program#addGlobal}. */
    Global(String name, Type type, Constant initial) {
        this.name = name;
        this.type = type;
        this.initial = initial;
    }

    public String name() {
        return name;
    }

    public Type type() {
        return type;
    }

    public void setType(Type type) {
        this.type = type;
    }

    public Constant initial() {
        return initial;
    }

    public void setInitial(Constant initial) {
        this.initial = initial;
    }
}
