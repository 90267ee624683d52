package ual.backend.armthumb.instruction;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/** A call. */
public record BranchAndLink(Symbol target) implements Item {
    /** Within 4 MB, which is more than any flash of ours, the two bits J1 and J2 are both 1. */
    static void encode(int distance, Encoding out) {
        out.add(0xF000 | ((distance >> 12) & 0x7FF), 2);
        out.add(0xF800 | ((distance >> 1) & 0x7FF), 2);
    }

    @Override
    public int size(Site site) {
        return 4;
    }

    @Override
    public void encode(Site site, Encoding out) {
        encode(site.addressOf(target) - (site.address() + 4), out);
    }

    @Override
    public List<String> print(Site site) {
        return List.of("bl " + site.nameOf(target));
    }
}
