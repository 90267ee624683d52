package ual.backend.armthumb.instruction;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;

/** Loads a word from a literal pool. {@link LiteralPools} gives it the {@code entry} that holds the value. */
public record LiteralLoad(int register, Expression value, Label entry) implements Item {
    public static LiteralLoad of(int register, Expression value) {
        return new LiteralLoad(register, value, new Label());
    }

    @Override
    public int size(Site site) {
        return 2;
    }

    @Override
    public void encode(Site site, Encoding out) {
        int distance = site.addressOf(entry) - ((site.address() + 4) & ~3);
        if (!Form.LDR_LITERAL.takes(distance)) {
            throw new IllegalStateException("a literal is " + distance + " bytes from its load");
        }
        out.add(Form.LDR_LITERAL.encode(register, 0, 0, distance / 4), 2);
    }

    @Override
    public List<String> print(Site site) {
        return List.of("ldr " + Registers.name(register) + ", " + site.nameOf(entry) + "  "
                + site.syntax().comment(site.textOf(value)));
    }
}
