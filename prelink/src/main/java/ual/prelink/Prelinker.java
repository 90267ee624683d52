package ual.prelink;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Rewrites a jar in place. */
public final class Prelinker {
    private static final String CLASS = ".class";
    private static final LocalDateTime WRITTEN = LocalDateTime.of(2026, 1, 1, 0, 0);

    private Prelinker() {}

    public static void main(String[] arguments) throws IOException {
        Path jar = Path.of(arguments[0]);
        Map<String, byte[]> files = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    files.put(entry.getName(), in.readAllBytes());
                }
            }
        }
        try (URLClassLoader hierarchy =
                new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
            prelink(files, hierarchy);
        }
        Path next = Path.of(jar + ".new");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(next))) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(WRITTEN);
                out.putNextEntry(entry);
                out.write(file.getValue());
            }
        }
        Files.move(next, jar, StandardCopyOption.REPLACE_EXISTING);
    }

    /** Changes and adds to the files, by their paths in a jar. The loader must know the classes as they were. */
    static void prelink(Map<String, byte[]> files, ClassLoader hierarchy) {
        Map<String, ClassNode> classes = new LinkedHashMap<>();
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            if (file.getKey().endsWith(CLASS) && file.getKey().startsWith("ual/")) {
                ClassNode node = new ClassNode();
                new ClassReader(file.getValue()).accept(node, 0);
                classes.put(node.name, node);
            } else if (file.getKey().endsWith(CLASS) && file.getKey().startsWith("picocli/")) {
                file.setValue(withStackMaps(file.getValue(), hierarchy));
            }
        }
        for (ClassNode node : List.copyOf(classes.values())) {
            RecordMethods.writeOut(node);
            ClassNode host = classes.getOrDefault(node.nestHostClass, node);
            LambdaClasses.writeOut(node, host).forEach(lambda -> classes.put(lambda.name, lambda));
        }
        for (ClassNode node : classes.values()) {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            node.accept(writer);
            files.put(node.name + CLASS, writer.toByteArray());
        }
    }

    /** The JVM does not archive classes in the format of Java 5, and verifies them slowly. */
    private static byte[] withStackMaps(byte[] old, ClassLoader hierarchy) {
        ClassNode node = new ClassNode();
        new ClassReader(old).accept(node, 0);
        if (node.version != Opcodes.V1_5) {
            return old;
        }
        node.version = Opcodes.V1_6;
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
            @Override
            protected ClassLoader getClassLoader() {
                return hierarchy;
            }
        };
        node.accept(writer);
        return writer.toByteArray();
    }
}
