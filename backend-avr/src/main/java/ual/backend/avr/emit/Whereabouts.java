package ual.backend.avr.emit;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.link.Linker;
import ual.codegen.machine.Location;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Value;

/** Says in words where the named values live. */
final class Whereabouts {
    private Whereabouts() {}

    static void note(AllocatedFunction function, Map<Value, List<Source>> values, Linker linker) {
        values.forEach((value, bytes) -> {
            if (value.name().isEmpty()) {
                return;
            }
            Set<String> places = new LinkedHashSet<>();
            for (Source source : bytes) {
                Location location =
                        source instanceof Virtual register ? function.homes().of(register) : null;
                if (location instanceof Location.Register register) {
                    places.add("r" + register.number());
                } else if (location instanceof Location.StaticSlot) {
                    places.add("RAM");
                }
            }
            if (!places.isEmpty()) {
                linker.noteHome(value, String.join(":", places));
            }
        });
    }
}
