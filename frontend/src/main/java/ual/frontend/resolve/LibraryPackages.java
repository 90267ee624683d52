package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Builtin;
import ual.ir.Cpu;

/** The names of the public library. */
public final class LibraryPackages {
    /** The packages that a program imports. */
    public static final List<String> IMPORTABLE = List.of("fmt", "con", "str", "math", "sys", "mem", "io", "asm");

    /** The packages that are predeclared. */
    static final List<String> PREDECLARED = List.of("Array", "Stack");

    /** A mode is its index. */
    private static final List<String> PIN_MODES = List.of("INPUT", "OUTPUT", "INPUT_PULLUP");

    /** An edge is its index plus one: a bit for each direction. */
    private static final List<String> EDGES = List.of("RISING", "FALLING", "CHANGE");

    private LibraryPackages() {}

    /** The members of a package, of {@code string}, or for the empty name the predeclared functions. */
    public static List<String> members(String owner) {
        List<String> members = new ArrayList<>();
        for (Builtin builtin : Builtin.values()) {
            if (builtin.owner().equals(owner)) {
                members.add(builtin.member());
            }
        }
        if (owner.equals("mem")) {
            members.addAll(MemoryBlocks.MEMBERS);
        }
        if (owner.equals("io")) {
            members.addAll(PIN_MODES);
            members.addAll(EDGES);
        }
        if (owner.equals("asm")) {
            Arrays.stream(Cpu.values()).map(Cpu::member).forEach(members::add);
        }
        return members;
    }

    /** The value of a member that is the same integer on every target, or null. */
    static @Nullable Integer constant(String owner, String member) {
        if (owner.equals("io") && PIN_MODES.contains(member)) {
            return PIN_MODES.indexOf(member);
        }
        return owner.equals("io") && EDGES.contains(member) ? EDGES.indexOf(member) + 1 : null;
    }
}
