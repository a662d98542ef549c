package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Two receivers and two fuse instances, as they are packaged, against a real broker. */
@EnabledIfSystemProperty(named = "scatterloc.kafka", matches = "true", disabledReason = "takes minutes; .ci/run has it")
@Timeout(600)
class KafkaIT {
    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path work;

    private static KafkaSite site;
    private static Server broker;

    @BeforeAll
    static void start() throws Exception {
        site = new KafkaSite(work);
        broker = site.broker();
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void fixesAreThoseOfTheEmbeddedPathAndEachInstanceShowsTheWholeSite() throws Exception {
        Path config = site.siteFile("same");
        List<JsonNode> embedded = embedded(config, "same", 6, "direct");
        List<Server> fuses = List.of(fuse(config, "same-a", "direct"), fuse(config, "same-b", "direct"));
        for (Server fuse : fuses) {
            awaitReady(fuse);
        }
        receivers(config, "same", "direct");
        for (Server fuse : fuses) {
            fuse.await("every position", () -> metric(fuse, "site_positions_total") >= embedded.size());
            assertThat(metric(fuse, "positions_total"))
                    .as("this instance's share")
                    .isBetween(1.0, embedded.size() - 1.0);
            JsonNode tags = Monitoring.JSON.readTree(fuse.get("/api/v1/tags"));
            assertThat(tags).hasSize(12);
            assertThat(Monitoring.JSON
                            .readTree(fuse.get(
                                    "/api/v1/tags/" + tags.get(0).get("tag").asText()))
                            .findValuesAsText("rx"))
                    .containsExactly("rx1", "rx1", "rx2", "rx2");
            assertThat(metric(fuse, "fusion_skew_seconds{rx=\"rx2\"}")).isBetween(0.035, 0.045);
        }
        assertThat(site.read("same.positions").stream().map(KafkaIT::fix))
                .containsExactlyInAnyOrderElementsOf(
                        embedded.stream().map(KafkaIT::fix).toList());
        assertThat(site.read("same.events").stream()
                        .map(event -> event.get("event").asText()))
                .contains("appear", "enter");
        for (Server fuse : fuses) {
            assertThat(fuse.stop()).isZero();
            assertThat(fuse.log()).doesNotContain(KafkaSite.PASSWORD);
        }
    }

    @Test
    void killingAnInstanceAndRestartingTheBrokerLosesNoPositionAndRepeatsNone() throws Exception {
        Path config = site.siteFile("faults");
        List<JsonNode> embedded = embedded(config, "faults", 40, "irls");
        Server doomed = fuse(config, "faults-a", "irls");
        Server survivor = fuse(config, "faults-b", "irls");
        awaitReady(doomed);
        awaitReady(survivor);
        List<Server> receivers = receivers(config, "faults", "irls");
        doomed.await("its first positions", () -> metric(doomed, "positions_total") >= 20);
        doomed.close();
        double before = metric(survivor, "site_positions_total");
        survivor.await("the takeover", () -> metric(survivor, "site_positions_total") >= before + 150);
        broker.close();
        for (Server receiver : receivers) {
            receiver.await("its spool", () -> metric(receiver, "kafka_spool_bytes") > 0);
        }
        assertThat(survivor.get("/metrics") + receivers.get(0).get("/metrics"))
                .as("what the alerts watch")
                .contains(Pattern.compile("scatterloc_\\w+")
                        .matcher(Files.readString(Monitoring.FUSION_RULES))
                        .results()
                        .map(MatchResult::group)
                        .toList());
        survivor.await("it to miss the broker", () -> survivor.get("/readyz").contains("no answer"));
        broker = site.broker();
        Server back = fuse(config, "faults-a", "irls");
        // A replay that ends while the broker is away leaves its spool to the next run.
        for (int i = 0; i < receivers.size(); i++) {
            assertThat(receivers.get(i).waitFor()).isZero();
            receiver(config, "faults", "irls", i + 1, Instant.now().plusSeconds(3600));
        }
        survivor.await("every position", () -> metric(survivor, "site_positions_total") >= embedded.size());

        assertThat(site.read("faults.positions").stream()
                        .map(position -> position.get("packet").asText()))
                .containsExactlyInAnyOrderElementsOf(embedded.stream()
                        .map(position -> position.get("packet").asText())
                        .toList());
        for (Server fuse : List.of(survivor, back)) {
            fuse.awaitAddress("Serving");
            fuse.await(
                    "a whole history",
                    () -> fuse.get("/api/v1/history/positions.csv").lines().count() == 1 + embedded.size());
        }
    }

    /** Simulates a capture, and fuses it in one process. */
    private static List<JsonNode> embedded(Path config, String name, int seconds, String locator) throws Exception {
        Path capture = work.resolve(name);
        site.run(
                "simulate",
                "--config",
                config,
                "--out",
                capture,
                "--room",
                "free",
                "--tags",
                12,
                "--window",
                0.8,
                "--no-collisions",
                "--snr",
                20,
                "--seconds",
                seconds);
        site.run(
                "process",
                "--config",
                config,
                "--locator",
                locator,
                "--out",
                capture.resolve("out"),
                capture.resolve("rx1"),
                capture.resolve("rx2"));
        List<JsonNode> positions = Monitoring.JSON
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(capture.resolve("out/positions.jsonl").toFile())
                .readAll();
        assertThat(positions.size()).isGreaterThan(14 * seconds);
        return positions;
    }

    private static Server fuse(Path config, String name, String locator) throws IOException {
        return site.daemon(name, "fuse", "--config", config, "--locator", locator);
    }

    /** The second one's clock is 40 ms ahead. */
    private static List<Server> receivers(Path config, String name, String locator) throws Exception {
        Instant start = Instant.now().plusSeconds(40);
        List<Server> receivers = List.of(
                receiver(config, name, locator, 1, start), receiver(config, name, locator, 2, start.plusMillis(40)));
        for (Server receiver : receivers) {
            receiver.awaitAddress("Serving");
        }
        return receivers;
    }

    /** The buffer rides out the stalls of a machine that runs six JVMs. */
    private static Server receiver(Path config, String name, String locator, int number, Instant start)
            throws IOException {
        String id = "rx" + number;
        return site.daemon(
                name + "-" + id,
                "run",
                "--config",
                config,
                "--receiver",
                id,
                "--locator",
                locator,
                "--replay",
                work.resolve(name).resolve(id),
                "--warm-up",
                "3s",
                "--buffer",
                "10s",
                "--start-at",
                start);
    }

    private static void awaitReady(Server fuse) throws Exception {
        fuse.awaitAddress("Serving");
        fuse.await("readiness", () -> fuse.get("/readyz").equals("ok\n"));
    }

    private static double metric(Server server, String name) throws IOException {
        String lead = "scatterloc_" + name + " ";
        return server.get("/metrics")
                .lines()
                .filter(line -> line.startsWith(lead))
                .mapToDouble(line -> Double.parseDouble(line.substring(lead.length())))
                .sum();
    }

    private static List<Object> fix(JsonNode position) {
        List<Object> fields = new ArrayList<>(
                List.of(position.get("packet").asText(), position.get("tag").asText()));
        Stream.of("x", "y", "radius95_m")
                .forEach(name -> fields.add(position.get(name).asDouble()));
        return fields;
    }
}
