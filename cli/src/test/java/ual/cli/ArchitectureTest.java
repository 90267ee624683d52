package ual.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ArchitectureTest::isProduct)
            .importPackages("ual");

    private static boolean isProduct(Location location) {
        String source = location.asURI().toString().replaceFirst(".*/(ual/[^$.]*).*", "src/main/java/$1.java");
        return Arrays.stream(new File("..").listFiles()).anyMatch(module -> new File(module, source).exists());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ir          | ir
            frontend    | frontend ir
            codegen     | codegen ir
            backend     | backend codegen ir
            interpreter | interpreter frontend.tree frontend.source
            compiler    | compiler frontend backend codegen ir
            simulation  | simulation compiler frontend.source backend codegen ir
            testbench   | testbench simulation compiler interpreter frontend backend codegen ir
            simulation.simulator | simulation.simulator
            """)
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        List<String> packages = new ArrayList<>(List.of("java..", "org.jspecify..", "org.apache.commons.compress.."));
        for (String name : allowed.split(" ")) {
            packages.add("ual." + name + "..");
        }
        classes()
                .that()
                .resideInAPackage("ual." + module + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages.toArray(new String[0]))
                .check(PRODUCT);
    }

    @Test
    void backEndsDoNotKnowOneAnother() {
        slices().matching("ual.backend.(*)..").should().notDependOnEachOther().check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("ual.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void staticFieldsAreFinal() {
        fields().that().areStatic().should().beFinal().check(PRODUCT);
    }

    @Test
    void packagesAreNamedForIdeas() {
        noClasses().should().resideInAnyPackage("..util..", "..impl..").check(PRODUCT);
    }
}
