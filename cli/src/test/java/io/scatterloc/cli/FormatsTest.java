package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example formats, which differ from the default in every setting, from the simulator through to ranges. */
class FormatsTest {
    @TempDir
    Path folder;

    private static Path example(String name) {
        return Path.of("..", "config", "formats", name + ".yaml");
    }

    private void simulate(Path site, int tags) {
        Invocation made = Invocation.of(
                "simulate",
                "--config",
                site,
                "--out",
                folder,
                "--room",
                "free",
                "--tags",
                tags,
                "--seconds",
                0.06,
                "--window",
                0.03);
        assertThat(made.status()).as(made.err()).isZero();
    }

    private Invocation process(Path site) {
        return Invocation.of(
                "process",
                "--overwrite",
                "--config",
                site,
                "--out",
                folder.resolve("out"),
                folder.resolve("rx1.sigmf-meta"));
    }

    private List<JsonNode> lines(String file) throws IOException {
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(folder.resolve(file).toFile())
                .readAll();
    }

    @ParameterizedTest
    @ValueSource(strings = {"manchester", "fm0", "differential"})
    void collidingPacketsDecodeAndTheirRangesLeaveOutEachTagsDelay(String name) throws IOException {
        Configuration read = SiteFile.readConfiguration(example(name));
        assertThat(SiteFile.readConfiguration(Files.writeString(folder.resolve("again.yaml"), SiteFile.toYaml(read))))
                .isEqualTo(read);
        simulate(example(name), 8);
        assertThat(process(example(name)).log()).doesNotContain("none decodes");

        List<JsonNode> sent = lines("truth.jsonl");
        assertThat(lines("out/packets.jsonl").stream().map(FormatsTest::packet))
                .containsAll(sent.stream()
                        .filter(row -> row.get("whole").asBoolean())
                        .map(FormatsTest::packet)
                        .toList())
                .isSubsetOf(sent.stream().map(FormatsTest::packet).toList());
        Site site = read.site();
        assertThat(lines("out/measurements.jsonl")).hasSizeGreaterThan(10).allSatisfy(link -> {
            JsonNode truth = sent.stream()
                    .filter(row -> row.get("tag").equals(link.get("tag")))
                    .findAny()
                    .orElseThrow();
            Point tag = new Point(truth.get("x").asDouble(), truth.get("y").asDouble());
            Point from = site.transmitters().stream()
                    .filter(tx -> tx.id().equals(link.get("tx").asText()))
                    .findAny()
                    .orElseThrow()
                    .position();
            double rangeM = from.distanceTo(tag)
                    + tag.distanceTo(site.receivers().get(0).position());
            assertThat(link.get("range_m").asDouble()).isBetween(rangeM - 0.4, rangeM + 0.4);
            double turn = Math.sin(Math.toRadians(link.get("angle_deg").asDouble()))
                    - site.receivers().get(0).sineToward(tag);
            assertThat(Math.IEEEremainder(turn, 2)).isBetween(-0.03, 0.03);
        });
    }

    private static String packet(JsonNode row) {
        return row.get("tag").asText() + "/" + row.get("payload").asText();
    }

    @Test
    void burstsThatDoNotDecodeAreToldApartByHowFarTheyGet() throws IOException {
        Path right = Path.of("..", "config", "testbed.yaml");
        Invocation.of(
                "simulate", "--out", folder, "--tags", 30, "--seconds", 0.18, "--window", 0.18, "--no-collisions");
        String text = Files.readString(right);
        Path wrong = folder.resolve("wrong.yaml");
        Files.writeString(wrong, text.replace("id_bits: 32", "id_bits: 32\n  crc: {width: 16, polynomial: 0x8005}"));
        assertThat(process(wrong).log()).contains("none decodes. Their preambles match");
        Files.writeString(wrong, text.replace("bit_us: 48", "bit_us: 37"));
        assertThat(process(wrong).log()).contains("none decodes. Few of them start with the preamble");
    }
}
