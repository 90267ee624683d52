package ual.backend.m6502.select;

import java.util.HashMap;
import java.util.Map;
import ual.backend.m6502.bytes.Signature;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;

/** The labels by which routines reach one another and the support for deep calls. */
public final class Links {
    private final Map<Signature, Label> labels = new HashMap<>();
    private final Label stackFloor = new Label("stack.floor");
    private final Label deepen = new Label("stack.deepen");
    private final boolean isInRom;

    public Links(boolean isInRom) {
        this.isInRom = isInRom;
    }

    /** Code in ROM cannot write into itself. */
    boolean isInRom() {
        return isInRom;
    }

    public Label label(Signature routine) {
        return labels.computeIfAbsent(routine, key -> new Label(key.name()));
    }

    Expression address(Signature routine) {
        return routine.address() == Signature.LINKED ? Expression.of(label(routine)) : Expression.of(routine.address());
    }

    /** Stands for a number: the least stack pointer that a guard lets pass. */
    public Label stackFloor() {
        return stackFloor;
    }

    /** Brings the stack pointer back to the floor for the rest of the calling routine. It keeps A and Y. */
    public Label deepen() {
        return deepen;
    }
}
