package ual.codegen.flow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;

/** A snapshot of where a routine's lines stand. The addresses are estimates: the linker makes every branch reach anyway. */
public final class Survey {
    private final List<Line> lines;
    private final Map<Symbol, Integer> positions = new HashMap<>();
    private final int[] addresses;

    public Survey(List<Line> lines, Control control) {
        this.lines = lines;
        addresses = new int[lines.size() + 1];
        for (int i = 0; i < lines.size(); i++) {
            Item item = lines.get(i).item();
            if (item instanceof Label label) {
                positions.put(label, i);
            }
            addresses[i + 1] = addresses[i] + (item instanceof Label ? 0 : control.sizeOf(item));
        }
    }

    /** -1 for a symbol outside the routine. */
    public int positionOf(Symbol symbol) {
        return positions.getOrDefault(symbol, -1);
    }

    public int addressOf(int position) {
        return addresses[position];
    }

    /** Whether the target is in the routine, and within that many bytes. */
    public boolean reaches(int from, Symbol target, int reach) {
        return positionOf(target) >= 0 && Math.abs(addresses[positionOf(target)] - addresses[from]) <= reach;
    }

    /** The position of the first instruction from here on, or of the end. */
    public int pastLabels(int from) {
        int position = from;
        while (position < lines.size() && lines.get(position).item() instanceof Label) {
            position++;
        }
        return position;
    }

    /** Whether the target is one of the labels that stand at the position. */
    public boolean standsAt(Symbol target, int position) {
        return positionOf(target) >= position && positionOf(target) < pastLabels(position);
    }
}
