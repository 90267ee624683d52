package ual.testbench.difftest;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import ual.testbench.difftest.Verdict.Kind;

/** Counts verdicts, for each target and level, and for whole programs. */
public final class Tally {
    private final Map<String, Map<Kind, Integer>> builds = new LinkedHashMap<>();
    private final Map<Kind, Integer> programs = new EnumMap<>(Kind.class);

    /** A program counts under its worst verdict. */
    synchronized void add(List<Build> ways, List<Verdict> verdicts) {
        Kind worst = Kind.AGREES;
        for (int i = 0; i < ways.size(); i++) {
            String row = ways.get(i).targetName() + " "
                    + Build.flag(ways.get(i).options().goal());
            Kind kind = verdicts.get(i).kind();
            builds.computeIfAbsent(row, unused -> new EnumMap<>(Kind.class)).merge(kind, 1, Integer::sum);
            worst = kind.compareTo(worst) > 0 ? kind : worst;
        }
        programs.merge(worst, 1, Integer::sum);
    }

    public synchronized int programs(Kind kind) {
        return programs.getOrDefault(kind, 0);
    }

    public synchronized int programs() {
        return programs.values().stream().mapToInt(Integer::intValue).sum();
    }

    public synchronized String table() {
        StringBuilder text = new StringBuilder(" ".repeat(14));
        for (Kind kind : Kind.values()) {
            text.append(String.format(Locale.ROOT, "%11s", kind.label().toLowerCase(Locale.ROOT)));
        }
        builds.forEach((name, counts) -> text.append(row(name, counts)));
        return text.append(row("programs", programs)).append('\n').toString();
    }

    private static String row(String name, Map<Kind, Integer> counts) {
        StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "\n%-14s", name));
        for (Kind kind : Kind.values()) {
            text.append(String.format(Locale.ROOT, "%11d", counts.getOrDefault(kind, 0)));
        }
        return text.toString();
    }
}
