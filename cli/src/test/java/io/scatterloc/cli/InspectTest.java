package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectTest {
    @TempDir
    static Path folder;

    private static Path capture;

    @BeforeAll
    static void simulate() {
        capture = folder.resolve("rx1");
        assertThat(Invocation.of("simulate", "--out", folder, "--seconds", 0.02, "--tags", 2, "--window", 0.02)
                        .status())
                .isZero();
    }

    @Test
    void aWrongSiteGivesAVerdictAndAReport() throws IOException {
        String wrong = Files.readString(folder.resolve("site.yaml")).replace("pilot_root: 2", "pilot_root: 9");
        Path site = Files.writeString(folder.resolve("wrong.yaml"), wrong);
        Path report = folder.resolve("wrong.html");

        Invocation run = Invocation.of("inspect", "--config", site, "--out", report, capture);

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("tx2 has the wrong pilots", "pilot_root: 2}  # changed");
        assertThat(report).content().contains("<svg", "tx2 has the wrong pilots");
    }

    @Test
    void anEarlierReportIsReplacedOnlyOnRequest() throws IOException {
        Path report = Files.writeString(folder.resolve("earlier.html"), "mine");

        assertThat(Invocation.of("inspect", "--out", report, capture).status()).isEqualTo(2);
        assertThat(report).hasContent("mine");
        assertThat(Invocation.of("inspect", "--out", report, "--overwrite", capture)
                        .status())
                .isZero();
        assertThat(report).content().contains("version: 1");
    }

    @Test
    void badInputIsRefusedAndLeavesNoReport() {
        Path report = folder.resolve("none.html");
        Path missing = folder.resolve("missing");

        assertThat(List.of(
                        Invocation.of("inspect", "--out", report, missing),
                        Invocation.of("inspect", "--out", report, "--config", missing, capture),
                        Invocation.of("inspect", "--out", report, "--seconds", 0, capture),
                        Invocation.of("inspect", "--out", missing.resolve("r.html"), capture)))
                .allMatch(run -> run.status() == 2);
        assertThat(report).doesNotExist();
    }
}
