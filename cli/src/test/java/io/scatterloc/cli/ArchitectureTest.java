package io.scatterloc.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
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
            "cli",
                    Set.of(
                            "model",
                            "formats",
                            "dsp",
                            "localization",
                            "usrp",
                            "outputs",
                            "simulator",
                            "tools",
                            "receiver"));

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
    void stagesNeitherLogNorTouchTheMetricsLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage("io.scatterloc.receiver.pipeline..", "io.scatterloc.receiver.source..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.slf4j..", "io.micrometer..")
                .check(CLASSES);
    }

    @Test
    void receiverPackagesFormNoCycle() {
        slices().matching("io.scatterloc.receiver.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }
}
