package ual.backend.avr.isa;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;

/** Instructions that must stay just as they are. The constant of a branch among them is its distance in words. */
public record Verbatim(List<Plain> instructions) implements Item {
    public int size() {
        int size = 0;
        for (Plain instruction : instructions) {
            size += instruction.opcode().size();
        }
        return size;
    }

    @Override
    public int size(Site site) {
        return size();
    }

    @Override
    public void encode(Site site, Encoding out) {
        instructions.forEach(instruction -> instruction.encode(site, out));
    }

    @Override
    public List<String> print(Site site) {
        List<String> lines = new ArrayList<>();
        for (Plain instruction : instructions) {
            int bytes = 2 * instruction.k().valueAt(site);
            lines.add(
                    instruction.opcode().isRelative()
                            ? instruction.opcode().print(0, 0, (bytes < 0 ? "." : ".+") + bytes)
                            : instruction.print(site).get(0));
        }
        return lines;
    }
}
