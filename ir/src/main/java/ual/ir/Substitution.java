package ual.ir;

import java.util.HashMap;
import java.util.Map;

/** Values and what replaces them. A replacement may itself be replaced. */
public final class Substitution {
    private final Map<Value, Operand> replacements = new HashMap<>();

    public void replace(Value value, Operand replacement) {
        Operand resolved = resolve(replacement);
        if (!resolved.equals(value)) {
            replacements.put(value, resolved);
        }
    }

    public Operand resolve(Operand operand) {
        Operand current = operand;
        for (Operand next = replacements.get(current); next != null; next = replacements.get(current)) {
            current = next;
        }
        return current;
    }

    public boolean isEmpty() {
        return replacements.isEmpty();
    }

    /** Rewrites the uses; the definitions stay. */
    public void applyTo(Function function) {
        if (isEmpty()) {
            return;
        }
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                instruction.replaceUses(this::resolve);
            }
        }
    }
}
