package ual.backend.armthumb.instruction;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/** A jump to a function that keeps lr. Beyond the reach of {@code b} it is a call and a return. */
public record TailCall(Symbol target) implements Item {
    static final int GREATEST_SIZE = 8;

    private static final Plain SAVE = Plain.immediate(Form.PUSH, Registers.bit(Registers.LR));
    private static final Plain RETURN = Plain.immediate(Form.POP, Registers.bit(Registers.PC));

    @Override
    public int size(Site site) {
        return site.form() == 0 ? 2 : GREATEST_SIZE;
    }

    @Override
    public boolean reaches(Site site) {
        return site.form() > 0 || Branch.to(target).reaches(site);
    }

    @Override
    public void encode(Site site, Encoding out) {
        if (site.form() == 0) {
            Branch.to(target).encode(site, out);
        } else {
            SAVE.encode(site, out);
            BranchAndLink.encode(site.addressOf(target) - (site.address() + 6), out);
            RETURN.encode(site, out);
        }
    }

    @Override
    public List<String> print(Site site) {
        if (site.form() == 0) {
            return Branch.to(target).print(site);
        }
        List<String> lines = new ArrayList<>(SAVE.print(site));
        lines.addAll(new BranchAndLink(target).print(site));
        lines.addAll(RETURN.print(site));
        return lines;
    }
}
