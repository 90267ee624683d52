package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import ual.testbench.generator.Fragment;

/**
 * Makes packages of a list of declarations, each of which uses only earlier ones. A name belongs to the first package
 * that mentions it, so the program stays whole when shrinking drops the end of a package.
 */
final class Printer {
    /** With a name after it, a declaration that ends the package of that name. */
    static final String END_OF_PACKAGE = "package ";

    private static final Pattern GLOBAL = Pattern.compile("(?<![\\w.])[A-Z][a-z]*\\d\\w*");

    private final StringBuilder out = new StringBuilder();
    private final List<String> importable = new ArrayList<>(List.of("fmt", "math", "mem", "str", "sys"));
    private final Map<String, String> owners = new HashMap<>();

    private Printer() {}

    static String print(Fragment declarations) {
        Printer printer = new Printer();
        StringBuilder text = new StringBuilder();
        for (Fragment declaration : declarations.items()) {
            String line = declaration.toString();
            if (line.startsWith(END_OF_PACKAGE)) {
                printer.addPackage(line.substring(END_OF_PACKAGE.length()), text.toString());
                text.setLength(0);
            } else {
                text.append(line).append('\n');
            }
        }
        printer.addPackage("main", text.toString());
        return printer.out.toString();
    }

    private void addPackage(String name, String declarations) {
        String text = GLOBAL.matcher(declarations).replaceAll(global -> {
            String owner = owners.computeIfAbsent(global.group(), unused -> name);
            return owner.equals(name) ? global.group() : owner + "." + global.group();
        });
        out.append("package ").append(name).append('\n');
        for (String other : importable) {
            if (text.contains(other + ".")) {
                out.append("import \"").append(other).append("\"\n");
            }
        }
        out.append(text);
        importable.add(name);
    }
}
