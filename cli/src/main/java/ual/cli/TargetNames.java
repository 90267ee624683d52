package ual.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.compiler.Targets;

/** What {@code --target} takes, for suggestions and for the shell's completion. */
final class TargetNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
        List<String> names =
                new ArrayList<>(Targets.all().stream().map(Target::name).toList());
        names.add(GoWriter.TARGET_NAME);
        return names.iterator();
    }
}
