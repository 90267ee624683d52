package ual.testbench.generator;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;

/** The files of a program as one text, in which each starts at its {@code package} line. */
public final class Packages {
    private static final Pattern FILE = Pattern.compile("(?ms)^package (\\w+)$.*?(?=^package \\w+$|\\z)");

    private Packages() {}

    /** The text of each file, by its name. */
    public static Map<String, String> files(String text) {
        Map<String, String> files = new LinkedHashMap<>();
        for (Matcher file = FILE.matcher(text); file.find(); ) {
            files.put(file.group(1) + ".ual", file.group());
        }
        return files;
    }

    static Loaded load(String text) {
        Map<String, String> files = files(text);
        try {
            return files.size() < 2 ? Loader.load(new Source("random.ual", text), LoadOptions.DEFAULT) : load(files);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Loaded load(Map<String, String> files) throws IOException {
        Path directory = Files.createTempDirectory("ual-packages");
        try {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Files.writeString(directory.resolve(file.getKey()), file.getValue());
            }
            return Loader.load(directory.resolve("main.ual"), LoadOptions.DEFAULT);
        } finally {
            for (String name : files.keySet()) {
                Files.deleteIfExists(directory.resolve(name));
            }
            Files.delete(directory);
        }
    }
}
