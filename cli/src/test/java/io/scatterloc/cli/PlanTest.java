package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
    private static final Path Y = Path.of("..", "config", "uneven-y.yaml");

    @TempDir
    Path dir;

    @Test
    void aPoorLayoutRanksLastAndItsSuggestedLinesDoBetterInFreshRooms() throws IOException {
        String poor = Files.readString(Y)
                .replace("[-18, 6, 2]", "[-2, 4, 2]")
                .replace("[-18, 0, 2]", "[-2, 2, 2]")
                .replace("[-9, 3, 1.8]", "[0, 3, 1.8]")
                .replaceFirst("offsets_m: .*", "elements: 4\n      spacing_m: 0.159");
        Path file = Files.writeString(dir.resolve("poor.yaml"), poor);
        JsonNode first = plan("--config", file, "--config", Y, "--room", "office");
        assertThat(first.get("locator").asText()).isEqualTo("direct");
        assertThat(first.get("median_m").asDouble())
                .isGreaterThan(2 * first.at("/sites/1/median_m").asDouble())
                .isLessThan(first.get("p90_m").asDouble());

        String lines = first.get("suggested_lines").asText();
        assertThat(lines).contains("transmitters:", "receivers:");
        Path better = Files.writeString(
                dir.resolve("better.yaml"),
                poor.replaceFirst("(?s)\ntransmitters:.*\nlocator:", "\n" + lines + "locator:"));
        Site read = SiteFile.read(better);
        assertThat(SiteFile.toYaml(read)).contains(lines);
        assertThat(read.transmitters()).allMatch(each -> read.area().contains(each.position()));
        JsonNode second = plan("--config", better, "--room", "office", "--seed", 2, "--no-suggestions");
        assertThat(second.get("median_m").asDouble())
                .isLessThan(0.6 * first.get("median_m").asDouble());
    }

    @Test
    void aFlatSiteWithTwoReceiversStandsInABuildingOverItsFloorPlan() throws IOException {
        Files.writeString(dir.resolve("hall.svg"), "<svg xmlns='http://www.w3.org/2000/svg'/>");
        Path file = Files.writeString(
                dir.resolve("<two>.yaml"),
                Files.readString(Y.resolveSibling("two-receivers.yaml")) + "floor_plan: {file: hall.svg}\n");
        JsonNode plan = plan("--config", file, "--room", "office", "--no-suggestions");
        assertThat(plan.get("locator").asText()).isEqualTo("irls");
        assertThat(plan.get("median_m")).isEqualTo(plan.at("/sites/0/locators/irls/median_m"));
        assertThat(plan.at("/sites/0/locators/direct/median_m").asDouble()).isBetween(0.02, 0.4);
        assertThat(plan.get("height_median_m").isNull()).isTrue();
        assertThat(Files.readString(dir.resolve("out/plan.html")))
                .contains("This is a simulation", "It has no heights", "&lt;two&gt;.yaml", ">rx2<")
                .containsOnlyOnce("data:image/svg+xml;base64,");
    }

    @Test
    void tagsThatCannotBeHeardGiveNoFigureAndNoSuggestion() throws IOException {
        JsonNode plan = plan("--config", Y, "--room", "free", "--snr", -90);
        assertThat(plan.get("median_m").isNull()).isTrue();
        assertThat(plan.get("suggestions")).isEmpty();
        assertThat(Files.readString(dir.resolve("out/plan.html")))
                .contains("no tag is heard", "found nothing clearly better", "has no floor or ceiling")
                .doesNotContain("NaN");
    }

    @ParameterizedTest
    @CsvSource({
        "--room measured, office",
        "--room lab --rooms 1, --rooms is 1",
        "--room lab --snr NaN, SNR",
        "--room lab --config nowhere.yaml, nowhere.yaml"
    })
    void badInputIsRefusedBeforeAnythingIsMade(String flags, String cause) {
        Invocation run = Invocation.of(Stream.concat(
                        Stream.of("plan", "--config", Y, "--out", dir.resolve("out")), Stream.of(flags.split(" ")))
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err() + run.log()).contains(cause);
        assertThat(dir.resolve("out")).doesNotExist();
    }

    @Test
    void aStoppedPlanWritesNoReport() {
        StopSignal stop = new StopSignal();
        stop.raise();
        Invocation run = Invocation.of(stop, new StringWriter(), "plan", "--config", Y, "--room", "lab", "--out", dir);
        assertThat(run.status()).isEqualTo(1);
        assertThat(dir).isEmptyDirectory();
    }

    private JsonNode plan(Object... flags) throws IOException {
        List<Object> usual = List.of("plan", "--rooms", 4, "--overwrite", "--out", dir.resolve("out"));
        Invocation run =
                Invocation.of(Stream.concat(usual.stream(), Stream.of(flags)).toArray());
        assertThat(run.status()).as(run.err() + run.log()).isZero();
        return new ObjectMapper().readTree(dir.resolve("out/plan.json").toFile());
    }
}
