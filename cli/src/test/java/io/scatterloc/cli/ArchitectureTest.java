package io.scatterloc.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Scanner;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            // Once the modules are packaged, the tests of another module come as a jar, which the option above misses.
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("io.scatterloc");

    /** Only the tools and the commands see the simulator, so the receiving path cannot learn its truth. */
    private static final Map<String, Set<String>> MAY_USE = Map.of(
            "model", Set.of(),
            "formats", Set.of("model"),
            "dsp", Set.of("model"),
            "localization", Set.of("model"),
            "usrp", Set.of(),
            "simulator", Set.of("model", "formats"),
            "outputs", Set.of("model", "formats"),
            "tools", Set.of("model", "formats", "dsp", "localization", "simulator"),
            "receiver", Set.of("model", "formats", "dsp", "localization", "usrp", "outputs"),
            "cli", Set.of("model", "formats", "dsp", "localization", "outputs", "simulator", "tools", "receiver"));

    private static final String[] MATHEMATICS = {"io.scatterloc.dsp..", "io.scatterloc.localization.."};

    @Test
    void modulesDependOneWay() {
        MAY_USE.forEach((module, used) -> noClasses()
                .that()
                .resideInAPackage("io.scatterloc." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(MAY_USE.keySet().stream()
                        .filter(other -> !other.equals(module) && !used.contains(other))
                        .map(other -> "io.scatterloc." + other + "..")
                        .toArray(String[]::new))
                .check(CLASSES));
    }

    @Test
    void mathematicsHasNoThreadsInputOutputOrMetrics() {
        noClasses()
                .that()
                .resideInAnyPackage(MATHEMATICS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..",
                        "java.net..",
                        "java.nio.file..",
                        "java.nio.channels..",
                        "java.util.concurrent..",
                        "org.slf4j..",
                        "io.micrometer..",
                        "com.lmax..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Thread.class)
                .check(CLASSES);
    }

    @Test
    void onePackageAloneKnowsTheDriver() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.scatterloc.usrp..", "io.scatterloc.receiver.source")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.scatterloc.usrp..")
                .check(CLASSES);
    }

    /** RadioWatch is no stage: it writes the radio's log on the supervising thread. */
    @Test
    void stagesNeitherLogNorTouchTheMetricsLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage("io.scatterloc.receiver.pipeline..", "io.scatterloc.receiver.source..")
                .and()
                .doNotHaveSimpleName("RadioWatch")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.slf4j..", "io.micrometer..")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        // First each package alone, then each with all that lies under it, at every depth.
        for (String slice : List.of("(**)", "(*)..", "(*).(*)..", "(*).(*).(*)..")) {
            slices().matching("io.scatterloc." + slice)
                    .should()
                    .beFreeOfCycles()
                    .check(CLASSES);
        }
    }

    /** Naming what is allowed rules out every parser. A {@link Path} is only a setting's value. */
    @Test
    void modelAndMathematicsUseNoFileAndNoParser() {
        classes()
                .that()
                .resideInAnyPackage("io.scatterloc.model..", "io.scatterloc.dsp..", "io.scatterloc.localization..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                "com.sun.management",
                                "io.scatterloc..",
                                "java.lang..",
                                "java.math",
                                "java.nio",
                                "java.time",
                                "java.time.temporal",
                                "java.util",
                                "java.util.function",
                                "java.util.stream",
                                "jdk.incubator.vector",
                                "org.ejml..",
                                "org.jspecify..",
                                "org.jtransforms..",
                                "org.visnow.jlargearrays")
                        .and(not(belongToAnyOf(Scanner.class, Properties.class)))
                        .or(belongToAnyOf(Path.class, URI.class, Closeable.class, IOException.class)))
                .check(CLASSES);
    }
}
