package ual.frontend.lower;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.tree.Program;
import ual.frontend.tree.Unit;
import ual.ir.Place;

/** Numbers the lines of all the user's files in one sequence, the main file's first, so that most fit in a byte. */
final class Locations {
    /** Line n of the file is location {@code base + n}. The name has one char for each byte. */
    record File(String name, int base) {}

    private final List<File> files = new ArrayList<>();
    private final Map<Source, Integer> bases = new HashMap<>();
    private final boolean printsItems;
    private int last;

    Locations(Program program) {
        printsItems = program.printsItems();
        add(program.main().at().source());
        for (Unit unit : program.units()) {
            add(unit.source());
        }
    }

    private void add(Source source) {
        if (bases.putIfAbsent(source, last) == null) {
            files.add(new File(new String(source.fileName().getBytes(UTF_8), ISO_8859_1), last));
            last += source.lineCount();
        }
    }

    /** In ascending order of base. */
    List<File> files() {
        return files;
    }

    /** Whether a fault's message may have to start on a new line. */
    boolean printsItems() {
        return printsItems;
    }

    int last() {
        return last;
    }

    int of(Span span) {
        return bases.getOrDefault(span.source(), 0) + span.line();
    }

    /** A runtime package gets a name that no base name can equal. */
    Place place(Span span) {
        return new Place(
                bases.containsKey(span.source()) ? span.fileName() : "runtime/" + span.fileName(), span.line());
    }
}
