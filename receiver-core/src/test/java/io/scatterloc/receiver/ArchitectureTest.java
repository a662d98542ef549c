package io.scatterloc.receiver;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.scatterloc");
    private static final String[] MATHEMATICS = {"io.scatterloc.dsp..", "io.scatterloc.localization.."};

    @Test
    void modulesDependOneWay() {
        var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module : new String[] {
            "model", "dsp", "localization", "simulator", "evaluation", "inspection", "outputs", "usrp", "receiver"
        }) {
            layers = layers.layer(module).definedBy("io.scatterloc." + module + "..");
        }
        for (String module : new String[] {"localization", "simulator"}) {
            layers = layers.whereLayer(module).mayOnlyBeAccessedByLayers("receiver", "evaluation");
        }
        layers = layers.whereLayer("dsp").mayOnlyBeAccessedByLayers("receiver", "evaluation", "inspection");
        for (String module : new String[] {"evaluation", "inspection", "outputs", "usrp"}) {
            layers = layers.whereLayer(module).mayOnlyBeAccessedByLayers("receiver");
        }
        layers.whereLayer("receiver").mayNotBeAccessedByAnyLayer().check(CLASSES);
    }

    @Test
    void onlyCommandsSeeTheSimulatorAndTheEvaluation() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "io.scatterloc.simulator..", "io.scatterloc.evaluation..", "io.scatterloc.receiver.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.scatterloc.simulator..", "io.scatterloc.evaluation..")
                .check(CLASSES);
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
