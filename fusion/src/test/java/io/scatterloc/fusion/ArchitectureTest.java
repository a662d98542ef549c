package io.scatterloc.fusion;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The commands' module checks all the others, but does not have this add-on on its class path. */
class ArchitectureTest {
    @Test
    void packagesFormNoCycle() {
        slices().matching("io.scatterloc.(**)")
                .should()
                .beFreeOfCycles()
                .check(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("io.scatterloc.fusion"));
    }
}
