package ual.prelink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PrelinkerTest {
    private static final String SAMPLE = "ual/prelink/Sample.class";

    @Test
    void theClassesBehaveAsBeforeAndLinkNoLambdas() throws IOException, ReflectiveOperationException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (String name : List.of(SAMPLE, "ual/prelink/Sample$Point.class")) {
            try (InputStream in = Objects.requireNonNull(Sample.class.getResourceAsStream("/" + name))) {
                files.put(name, in.readAllBytes());
            }
        }
        Prelinker.prelink(files, Sample.class.getClassLoader());
        ClassLoader loader = new ClassLoader(ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) {
                byte[] bytes = Objects.requireNonNull(files.get(name.replace('.', '/') + ".class"));
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        Supplier<?> sample = (Supplier<?>)
                loader.loadClass(Sample.class.getName()).getConstructor().newInstance();
        assertThat(sample.get()).isEqualTo(new Sample().get());
        for (byte[] file : files.values()) {
            assertThat(new String(file, StandardCharsets.ISO_8859_1)).doesNotContain("LambdaMetafactory");
        }
    }
}
