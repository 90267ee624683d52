package ual.compiler;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.codegen.link.Image;
import ual.frontend.tree.Program;
import ual.ir.Place;

/** Names the parts of an image as the user knows them. Code counts for the function that it was written in. */
final class PartNames {
    /** What tells apart the copies of a function, and the planes and columns of an object. */
    private static final Pattern MARKS =
            Pattern.compile("\\$\\d+|(?<=\\..{1,200})(\\.(tag|ref|root|byte\\d|contents))+(\\$\\d+)?$");

    /** What no variable holds is called after its function and line. */
    private static final Pattern UNNAMED = Pattern.compile("(.*)\\.line(\\d+)(_\\d+)?");

    private final SourceIndex sources;
    private final boolean embedsFiles;

    PartNames(Program program, Options options) {
        sources = new SourceIndex(program);
        embedsFiles = !options.embeddedFiles().isEmpty();
    }

    String of(Image.Origin origin) {
        Place place = origin.place();
        if (!place.equals(Place.NOWHERE)) {
            return sources.functionOf(place)
                    .map(function -> "the code of " + inMain(function))
                    .orElseGet(() -> "the library's code");
        }
        String name = MARKS.matcher(origin.routine()).replaceAll("");
        if (name.equals("string") || name.equals("text")) {
            return embedsFiles ? "all strings and embedded files" : "all strings";
        }
        Matcher unnamed = UNNAMED.matcher(name);
        return unnamed.matches() ? "what line " + unnamed.group(2) + " makes" : inMain(name);
    }

    private static String inMain(String name) {
        return name.startsWith("main.") ? name.substring("main.".length()) : name;
    }
}
