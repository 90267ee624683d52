package ual.compiler;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import ual.codegen.Target;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.load.PinUse;

/** Warns of constant pins that a board lacks, or that cannot do what is asked. It finds out by trying them. */
public final class PinWarnings {
    private static final int LAST_PIN = 0xFF;
    private static final String DIGITAL = "io.PinMode(pin, io.OUTPUT)";
    private static final Map<String, String> SPECIAL = Map.of(
            "io.ReadAnalog", "io.ReadAnalog(pin)",
            "io.WritePwm", "io.WritePwm(pin, 100)",
            "sys.OnPin", "sys.OnPin(pin, io.CHANGE, function() end)");

    private final Target target;
    private final Map<String, Optional<Probe>> probes = new HashMap<>();
    private final Diagnostics diagnostics = new Diagnostics();

    private PinWarnings(Target target) {
        this.target = target;
    }

    public static List<Diagnostic> of(List<PinUse> uses, Target target) {
        PinWarnings warnings = new PinWarnings(target);
        uses.forEach(warnings::check);
        return warnings.diagnostics.sorted();
    }

    private void check(PinUse use) {
        if (use.pin() == null && !SPECIAL.containsKey(use.function())) {
            return;
        }
        Optional<Integer> pin =
                Optional.ofNullable(use.pin()).or(() -> probe("return io.LED").flatMap(Probe::result));
        pin.ifPresent(number ->
                probe(SPECIAL.getOrDefault(use.function(), DIGITAL)).ifPresent(probe -> check(use, number, probe)));
    }

    private void check(PinUse use, int pin, Probe probe) {
        Probe.Effect effect = probe.effect(pin);
        if (effect != Probe.Effect.ACTS) {
            String outcome = effect == Probe.Effect.REFUSES ? "this faults with `bad argument`" : "this does nothing";
            diagnostics.report(Diagnostic.warning(
                            use.at(),
                            outcome + ": `" + use.function() + "` cannot use pin " + pin + " on " + target.name())
                    .withHint("there it takes " + usablePins(probe)));
        }
    }

    private Optional<Probe> probe(String statement) {
        return probes.computeIfAbsent(statement, text -> Probe.of(text, target));
    }

    /** Such as {@code 3, 5, 6, 9 to 11}. */
    private static String usablePins(Probe probe) {
        StringJoiner runs = new StringJoiner(", ").setEmptyValue("no pin");
        int first = 0;
        for (int pin = 0; pin <= LAST_PIN + 1; pin++) {
            if (pin > LAST_PIN || probe.effect(pin) != Probe.Effect.ACTS) {
                int count = pin - first;
                if (count > 0) {
                    runs.add(count == 1 ? Integer.toString(first) : first + (count == 2 ? ", " : " to ") + (pin - 1));
                }
                first = pin + 1;
            }
        }
        return runs.toString();
    }
}
