package ual.backend.armthumb.instruction;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/**
 * A branch, which grows with its distance: a conditional one reaches 256 bytes; then it skips a {@code b}, which
 * reaches 2 KB; then a {@code bl}. So a function that may be longer than {@link #REACH} must have saved lr.
 */
public record Branch(Condition condition, Symbol target) implements Item {
    public static final int REACH = 2040;

    private static final int CONDITIONAL = 0;
    private static final int NEAR = 1;

    public static Branch to(Symbol target) {
        return new Branch(Condition.ALWAYS, target);
    }

    public int greatestSize() {
        return condition == Condition.ALWAYS ? 4 : 6;
    }

    private int stage(Site site) {
        return site.form() + (condition == Condition.ALWAYS ? 1 : 0);
    }

    /** The bytes of the opposite branch that goes first. */
    private int skip(Site site) {
        return condition != Condition.ALWAYS && site.form() > 0 ? 2 : 0;
    }

    private int distance(Site site) {
        return site.addressOf(target) - (site.address() + skip(site) + 4);
    }

    @Override
    public int size(Site site) {
        return skip(site) + (stage(site) > NEAR ? 4 : 2);
    }

    @Override
    public boolean reaches(Site site) {
        int reach = (stage(site) == CONDITIONAL ? Form.B_IF : Form.B).limit('I');
        return stage(site) > NEAR || (distance(site) >= -reach && distance(site) < reach);
    }

    @Override
    public void encode(Site site, Encoding out) {
        if (skip(site) > 0) {
            out.add(Form.B_IF.encode(condition.opposite().code(), 0, 0, (size(site) - 4) / 2), 2);
        }
        switch (stage(site)) {
            case CONDITIONAL -> out.add(Form.B_IF.encode(condition.code(), 0, 0, distance(site) / 2), 2);
            case NEAR -> out.add(Form.B.encode(0, 0, 0, distance(site) / 2), 2);
            default -> BranchAndLink.encode(distance(site), out);
        }
    }

    @Override
    public List<String> print(Site site) {
        List<String> lines = new ArrayList<>();
        if (skip(site) > 0) {
            lines.add("b" + condition.opposite().suffix() + " .+" + size(site));
        }
        String suffix = stage(site) == CONDITIONAL ? condition.suffix() : "";
        lines.add((stage(site) > NEAR ? "bl" : "b" + suffix) + " " + site.nameOf(target));
        return lines;
    }
}
