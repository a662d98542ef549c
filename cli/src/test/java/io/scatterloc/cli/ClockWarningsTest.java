package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.site.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockWarningsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"--tag-ppm, 100, tag_ppm", "--bit-ppm, 20000, bit_ppm", "--tx-ppm, 40, transmitter_ppm"})
    void aClockOutsideItsToleranceIsNamedWithAValueThatEndsTheWarning(String flag, int ppm, String key)
            throws IOException {
        Invocation made = Invocation.of(
                "simulate", "--out", folder, "--tags", 12, "--seconds", 0.06, "--window", 0.05, flag, ppm);
        assertThat(made.status()).as(made.err()).isZero();
        String site = SiteFile.toYaml(Testbed.site());

        Matcher advice = Pattern.compile("(?s).*set clocks\\.(\\w+): (\\d+)").matcher(process(site));
        assertThat(advice.find()).isTrue();
        assertThat(advice.group(1)).isEqualTo(key);
        assertThat(Integer.parseInt(advice.group(2))).isBetween(ppm / 2, ppm * 5 / 4);

        assertThat(process(site.replaceFirst(" " + key + ": .*", " " + key + ": " + advice.group(2))))
                .doesNotContain("outside clocks");
    }

    private String process(String site) throws IOException {
        Path file = Files.writeString(folder.resolve("mine.yaml"), site);
        Invocation run = Invocation.of(
                "process",
                "--overwrite",
                "--config",
                file,
                "--out",
                folder.resolve("out"),
                folder.resolve("rx1.sigmf-meta"));
        assertThat(run.status()).as(run.err()).isZero();
        return run.log();
    }
}
