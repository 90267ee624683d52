package ual.backend.avr.isa;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/**
 * A conditional jump. Where it does not reach, and always for a test of a bit, the opposite test skips a jump.
 *
 * @param test a branch on the flags, or {@code SBRS} or {@code SBRC} to go if the register's bit is set or clear
 */
public record Branch(Opcode test, int register, int bit, Symbol target) implements Item {
    public static Branch on(Opcode test, Symbol target) {
        return new Branch(test, 0, 0, target);
    }

    public boolean testsBit() {
        return test == Opcode.SBRS || test == Opcode.SBRC;
    }

    public Branch to(Symbol other) {
        return new Branch(test, register, bit, other);
    }

    public Branch opposite(Symbol other) {
        return new Branch(test.opposite(), register, bit, other);
    }

    @Override
    public int size(Site site) {
        return 2 + jumpBytes(site);
    }

    @Override
    public boolean reaches(Site site) {
        return switch (jumpBytes(site)) {
            case 0 -> Jump.isNear(site.address(), site.addressOf(target), 7);
            case 2 -> Jump.reaches(site, site.address() + 2, target);
            default -> true;
        };
    }

    @Override
    public void encode(Site site, Encoding out) {
        int jumpBytes = jumpBytes(site);
        if (jumpBytes == 0) {
            test.encode(0, 0, (site.addressOf(target) - site.address() - 2) / 2, out);
        } else {
            test.opposite().encode(register, 0, testsBit() ? bit : jumpBytes / 2, out);
            Jump.to(target).encode(site, site.address() + 2, jumpBytes == 4, out);
        }
    }

    @Override
    public List<String> print(Site site) {
        int jumpBytes = jumpBytes(site);
        if (jumpBytes == 0) {
            return List.of(test.print(0, 0, site.nameOf(target)));
        }
        return List.of(
                test.opposite().print(register, 0, testsBit() ? Integer.toString(bit) : ".+" + jumpBytes),
                Jump.to(target).print(site, jumpBytes == 4));
    }

    private int jumpBytes(Site site) {
        return 2 * (site.form() + (testsBit() ? 1 : 0));
    }
}
