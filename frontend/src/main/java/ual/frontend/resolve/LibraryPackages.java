package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import ual.frontend.tree.Builtin;

/** The names of the public library. */
public final class LibraryPackages {
    /** The packages that a program imports. */
    public static final List<String> IMPORTABLE = List.of("fmt", "con", "str", "math", "sys", "mem", "io");

    /** The packages that are predeclared. */
    static final List<String> PREDECLARED = List.of("Array", "Stack");

    /** Members that the language defines and that no target has yet. */
    private static final Set<String> PLANNED = Set.of(
            "con.Cls",
            "con.At",
            "con.Printat",
            "sys.Millis",
            "sys.Sleep",
            "sys.Reboot",
            "io.PinMode",
            "io.WritePin",
            "io.ReadPin",
            "io.INPUT",
            "io.OUTPUT",
            "io.INPUT_PULLUP");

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
            members.add("Buffer");
        }
        return members;
    }

    static boolean isPlanned(String owner, String member) {
        return PLANNED.contains(owner + "." + member);
    }
}
