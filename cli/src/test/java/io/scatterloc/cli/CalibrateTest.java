package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.receiver.FakeRadio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code calibrate} and {@code --calibration} as a user gives them, on a narrow site whose captures are small. */
@Timeout(120)
class CalibrateTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path capture;

    private static Path file;
    private static List<String[]> tags;

    @TempDir
    Path out;

    @BeforeAll
    static void simulateAndCalibrate() throws IOException {
        String scenario = "simulate --uncalibrated --room free --tags 7 --snr 30 --no-collisions --window 0.4";
        assertThat(invoke(scenario, "--seconds", 0.4, "--config", FakeRadio.SITE, "--out", capture)
                        .status())
                .isZero();
        tags = Files.readAllLines(capture.resolve("tags.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        file = capture.resolve("calibration.json");
        Invocation run = calibrate("calibrate", file);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).contains("Band delay", "Used 7 of 7 tags");
    }

    @Test
    void processGivesTheTrueAnglesAndMarksItsFixes() throws IOException {
        assertThat(process(out.resolve("with"), "--calibration", file).status()).isZero();
        assertThat(process(out.resolve("without")).status()).isZero();
        assertThat(marks(out.resolve("with"))).hasSize(7).containsOnly(true);
        assertThat(marks(out.resolve("without"))).isNotEmpty().containsOnly(false);
        var receiver = SiteFile.read(FakeRadio.SITE).receivers().get(0);
        JsonNode link = JSON.readTree(
                Files.readAllLines(out.resolve("with/measurements.jsonl")).get(0));
        String[] tag = tags.stream()
                .filter(row -> row[0].equals(link.get("tag").asText()))
                .findFirst()
                .orElseThrow();
        double sine = receiver.sineToward(new Point(Double.parseDouble(tag[1]), Double.parseDouble(tag[2])));
        assertThat(Math.sin(Math.toRadians(link.get("angle_deg").asDouble()))).isBetween(sine - 0.03, sine + 0.03);
    }

    @Test
    void aFileIsReplacedOnlyOnRequestAndTheSameCaptureGivesTheSameBytes() throws IOException {
        Path other = Files.writeString(out.resolve("c.json"), "precious");
        assertThat(calibrate("calibrate", other).err()).contains("exists", "--overwrite");
        assertThat(other).hasContent("precious");
        assertThat(calibrate("calibrate --overwrite", other).status()).isZero();
        assertThat(other).hasSameBinaryContentAs(file);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\" : 2|\"version\" : 3|from a newer scatterloc",
                "\"weight\" : 0|\"weight\" : 2|weight must be above 0",
                "\"echo_decay_m\"|\"decay\"|surroundings.echo_decay_m is missing",
                "\"rx1\"|\"rx2\"|the receiver was rx2 and is rx1",
                "\"subcarriers\" : 12|\"subcarriers\" : 13|waveform.subcarriers was 13 and is 12",
                "\"element_spacing_m\" : 0|\"element_spacing_m\" : 1|array.spacing_m was",
                "\"gain_db\"|\"gain\"|fixed.carrier.0.gain_db is missing",
                "\"carrier_deg\" : [|\"carrier_deg\" : [1,|carrier_deg has 3 values where 2 belong",
                "\"carrier_deg\" : [|\"carrier_deg\" : [null,|is damaged",
                "scatterloc-calibration|other|is no calibration file",
                "\"tags\" : [|\"tags\" : |is not whole JSON"
            })
    void aWrongFileIsRefusedWithTheReason(String was, String is, String reason) throws IOException {
        Path wrong =
                Files.writeString(out.resolve("c.json"), Files.readString(file).replace(was, is));
        Invocation run = process(out.resolve("o"), "--calibration", wrong);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
        assertThat(out.resolve("o")).doesNotExist();
    }

    @Test
    void referenceTagsAreReadInAnySpellingAndWrittenBack() throws IOException {
        Path site = out.resolve("site.yaml");
        String start = Files.readString(FakeRadio.SITE) + "reference_tags:\n  - {id: 0xA1, position: [-3, 1]}\n";
        Configuration read = SiteFile.readConfiguration(Files.writeString(site, start));
        assertThat(read.referenceTags().keySet()).singleElement().asString().matches("0+a1");
        assertThat(SiteFile.readConfiguration(Files.writeString(site, SiteFile.toYaml(read))))
                .isEqualTo(read);
        Files.writeString(site, start + "  - {id: a1, position: [0, 0]}\n  - {id: xyz, position: [0, 0]}\n");
        assertThat(invoke("process", "--config", site, "--out", out, capture.resolve("rx1"))
                        .err())
                .contains("already listed", "in hexadecimal");
    }

    @Test
    void aRadioIsMarkedAsUncalibratedUntilReferenceTagsHaveCheckedEachOpen() throws Exception {
        FakeRadio.require();
        String plays = "channels=4,loop=1,paced=1,faults=vanish@2304000+200,file=";
        Path site = FakeRadio.site(out, plays + capture.resolve("rx1.sigmf-data"));
        String line = "run --warm-up 0s --buffer 4s --listen 127.0.0.1:0 --duration";
        Files.writeString(site, Files.readString(site) + "calibration: {learn: false}\n");
        assertThat(invoke(line, "100ms", "--config", site, "--data-dir", out).log())
                .containsOnlyOnce("The radio has no calibration");
        Files.writeString(
                site,
                Files.readString(site)
                        + "reference_tags:\n  - {id: %s, position: [%s, %s]}\n".formatted((Object[]) tags.get(0)));
        Invocation run = invoke(line, "6s", "--config", site, "--data-dir", out, "--calibration", file);
        assertThat(run.log().lines().filter(text -> text.contains("Found the channels' phases")))
                .as(run.log())
                .hasSize(2);
        assertThat(marks(out)).containsSubsequence(false, true, false, true);
    }

    private static Invocation calibrate(String line, Path to) {
        return invoke(
                line,
                "--config",
                FakeRadio.SITE,
                "--tags",
                capture.resolve("tags.csv"),
                "--out",
                to,
                capture.resolve("rx1"));
    }

    private static Invocation process(Path to, Object... more) {
        Stream<Object> common = Stream.of("--config", FakeRadio.SITE, "--out", to, capture.resolve("rx1"));
        return invoke("process", Stream.concat(common, Stream.of(more)).toArray());
    }

    private static Invocation invoke(String line, Object... more) {
        return Invocation.of(
                Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray());
    }

    private static List<Boolean> marks(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("positions.jsonl")).stream()
                .map(line -> line.contains("\"calibrated\":true"))
                .toList();
    }
}
