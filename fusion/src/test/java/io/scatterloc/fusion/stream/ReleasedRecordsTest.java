package io.scatterloc.fusion.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.fusion.Sites;
import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads the Kafka records that release 0.1.0 wrote. The expected values are from the line files of the same runs. */
class ReleasedRecordsTest {
    private static final Configuration RELEASED = SiteFile.readConfiguration(Sites.RELEASED.resolve("site.yaml"));
    private static final String TAG = "fe4b4429";
    private static final Point TRUTH = new Point(0.993, 4.165);
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void anObservationKeepsItsPacketAndLinks() throws IOException, Unusable {
        Observation seen = observation("observation.bin");
        assertThat(List.of(seen.tag(), seen.payload())).containsExactly(TAG, "3ba1fb");
        assertThat(seen.time()).isBetween("2026-12-25T08:35:31.890835Z", "2026-12-25T08:35:31.890836Z");
        assertThat(seen.links()).extracting(Link::transmitter).containsExactly("tx1", "tx2", "tx3");
        Link last = seen.links().get(2);
        assertThat(last.rangeM()).isCloseTo(18.082, within(0.001));
        assertThat(Math.toDegrees(last.angleRadians().orElseThrow())).isCloseTo(-49.96, within(0.01));
        assertThat(last.snrDb()).isCloseTo(14.7, within(0.1));
        assertThat(last.response()).isPresent();
    }

    @Test
    void anObservationsLikelihoodsStillLocateTheTag() throws IOException, Unusable {
        Site direct =
                RELEASED.site().withProcessing(RELEASED.site().processing().with(LocatorSettings.Method.DIRECT));
        Observation seen = observation("observation-direct.bin");
        assertThat(seen.links()).hasSize(3).allMatch(link -> link.likelihood().isPresent());
        assertThat(Locator.of(direct)
                        .attempt(List.of(seen))
                        .fix()
                        .orElseThrow()
                        .position()
                        .distanceTo(TRUTH))
                .isLessThan(0.15);
    }

    @Test
    void aPositionAndEventsLoseNoFieldInReading() throws IOException, Unusable {
        ResultFormat format =
                new ResultFormat(RELEASED.services(), RELEASED.site().area());
        byte[] position = bytes("positions.jsonl");
        assertHolds(JSON.readTree(format.write(format.readPosition(position))), JSON.readTree(position));
        List<String> events = Files.readAllLines(Sites.RELEASED.resolve("kafka/events.jsonl"));
        assertThat(events).hasSize(2);
        for (String event : events) {
            assertHolds(
                    JSON.readTree(format.write(format.readEvent(event.getBytes(StandardCharsets.UTF_8)))),
                    JSON.readTree(event));
        }
    }

    @Test
    void aTagsStateKeepsItsWaitingPacketItsTrackAndItsZone(@TempDir Path folder) throws IOException {
        Cluster cluster = new Cluster(RELEASED.services().fusion().kafka().orElseThrow());
        Properties properties = new Properties();
        properties.putAll(FusionTopology.config(cluster, folder).originals());
        try (TopologyTestDriver driver = new TopologyTestDriver(
                FusionTopology.of(RELEASED.site(), RELEASED.services(), cluster, new FusionCounts(RELEASED.site())),
                properties,
                Instant.parse("2026-12-25T08:40:00Z"))) {
            driver.<String, byte[]>getKeyValueStore(FusionTopology.STORE).put(TAG, bytes("state.bin"));
            for (int second = 0; second < 70; second++) {
                driver.advanceWallClockTime(Duration.ofSeconds(1));
            }

            List<byte[]> positions = values(driver, cluster.positions());
            assertThat(positions).hasSize(1);
            JsonNode position = JSON.readTree(positions.get(0));
            assertHolds(position, JSON.readTree("""
                    {"packet": "rx1-1-7", "payload": "e21de8", "rx": ["rx1"], "zones": ["dock"], "late": false}"""));
            assertThat(new Point(position.get("x").asDouble(), position.get("y").asDouble()).distanceTo(TRUTH))
                    .isLessThan(0.15);
            assertThat(position.at("/track/radius95_m").asDouble())
                    .as("a new track would have the fix's radius")
                    .isLessThan(position.get("radius95_m").asDouble());
            assertThat(values(driver, cluster.events()))
                    .as("the tag had appeared and entered already")
                    .isEmpty();
        }
    }

    /** Later builds may add fields. */
    private static void assertHolds(JsonNode now, JsonNode old) {
        if (old.isObject()) {
            old.properties().forEach(field -> assertHolds(now.path(field.getKey()), field.getValue()));
        } else {
            assertThat(now).isEqualTo(old);
        }
    }

    private static List<byte[]> values(TopologyTestDriver driver, String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readValuesToList();
    }

    private static Observation observation(String name) throws IOException, Unusable {
        return new ObservationFormat(RELEASED.site()).read(bytes(name)).observation();
    }

    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(Sites.RELEASED.resolve("kafka").resolve(name));
    }
}
