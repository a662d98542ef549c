package io.scatterloc.fusion.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.fusion.LearnedSite;
import io.scatterloc.fusion.Sites;
import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unlocated;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.localization.Positioner;
import io.scatterloc.localization.TagState;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The same observations go through a positioner in memory, as in {@code process}, and through records and the store. */
class SameAsProcessTest {
    private static final Services SERVICES = Sites.TWO.services();
    private static final LearnedSite LEARNED = new LearnedSite();

    /** Results are rounded to a millimetre on each axis. */
    private static final double SAME_M = 0.001;

    private final Cluster cluster = new Cluster(SERVICES.fusion().kafka().orElseThrow());
    private final ResultFormat results =
            new ResultFormat(SERVICES, Sites.TWO.site().area());

    @ParameterizedTest
    @EnumSource(
            value = LocatorSettings.Method.class,
            names = {"DIRECT", "IRLS"})
    void fuseGivesTheSameFixesTracksAndEvents(LocatorSettings.Method method, @TempDir Path folder) throws Unusable {
        Site site =
                Sites.TWO.site().withProcessing(Sites.TWO.site().processing().with(method));
        List<List<Observation>> packets = packets(site);
        assertThat(packets.get(0).get(0).links())
                .allMatch(link ->
                        link.likelihood().isPresent() && Math.abs(link.trim().turnRadians()) > Math.toRadians(3));
        List<Report> expected = inMemory(site, packets);

        Properties properties = new Properties();
        properties.putAll(FusionTopology.config(cluster, folder).originals());
        try (TopologyTestDriver driver = new TopologyTestDriver(
                FusionTopology.of(site, SERVICES, cluster, new FusionCounts(site)), properties, Sites.START)) {
            long sequence = 0;
            for (Observation view : packets.stream().flatMap(List::stream).toList()) {
                driver.createInputTopic(cluster.observations(), new StringSerializer(), new ByteArraySerializer())
                        .pipeInput(
                                view.tag(),
                                new ObservationFormat(site)
                                        .write(view, view.receiver().hashCode(), sequence++, true));
            }

            List<byte[]> positions = values(driver, cluster.positions());
            assertThat(positions).hasSameSizeAs(packets);
            for (int i = 0; i < positions.size(); i++) {
                Position fused = results.readPosition(positions.get(i)).position();
                Position wanted = expected.get(i).position().orElseThrow();
                assertSame(fused.fix(), wanted.fix());
                assertSame(fused.track(), wanted.track());
            }
            List<TagEvent> events =
                    expected.stream().flatMap(each -> each.events().stream()).toList();
            assertThat(events)
                    .extracting(TagEvent::kind)
                    .contains(TagEvent.Kind.ENTER, TagEvent.Kind.MOVE, TagEvent.Kind.REST);
            assertThat(events(driver, cluster.events())).isEqualTo(texts(events, false));
            assertThat(events(driver, cluster.motion())).isEqualTo(texts(events, true));

            Observation lone = LEARNED.hear(site, "000000c3", 0, 9000, new Point(-6, 1))
                    .get(0)
                    .withLinks(List.of());
            driver.createInputTopic(cluster.observations(), new StringSerializer(), new ByteArraySerializer())
                    .pipeInput(
                            lone.tag(),
                            new ObservationFormat(site)
                                    .write(lone, lone.receiver().hashCode(), sequence, true));
            driver.advanceWallClockTime(Duration.ofSeconds(1));
            Unlocated heard =
                    results.readUnlocated(values(driver, cluster.unlocated()).get(0));
            assertThat(List.of(heard.tag(), heard.payload(), heard.time()))
                    .containsExactly(lone.tag(), lone.payload(), lone.time());
        }
    }

    /** One tag rests throughout. The other rests, is carried into the dock at 1 m/s, and rests again. */
    private static List<List<Observation>> packets(Site site) {
        List<List<Observation>> packets = new ArrayList<>();
        for (int packet = 0; packet < 24; packet++) {
            double carriedM = 0.3 * Math.max(0, Math.min(10, packet - 4));
            packets.add(LEARNED.hear(site, "000000a1", packet, 300L * packet, new Point(-6.5 + carriedM, 1)));
            packets.add(LEARNED.hear(site, "000000b2", packet, 300L * packet + 150, new Point(-14, 5)));
        }
        return packets;
    }

    private static List<Report> inMemory(Site site, List<List<Observation>> packets) {
        Positioner positioner = new Positioner(site, SERVICES);
        Locator locator = positioner.newLocator();
        Map<String, TagState> tags = new HashMap<>();
        return packets.stream()
                .map(views -> positioner.follow(
                        tags.computeIfAbsent(views.get(0).tag(), tag -> new TagState()), views, locator.attempt(views)))
                .toList();
    }

    private static void assertSame(Fix fused, Fix wanted) {
        assertThat(fused.position().distanceTo(wanted.position())).isLessThan(SAME_M);
        assertThat(fused.radius95M()).isCloseTo(wanted.radius95M(), within(SAME_M));
        assertThat(fused)
                .usingRecursiveComparison()
                .ignoringFields("position", "radius95M")
                .isEqualTo(wanted);
    }

    private List<String> events(TopologyTestDriver driver, String topic) throws Unusable {
        List<String> found = new ArrayList<>();
        for (byte[] value : values(driver, topic)) {
            found.add(text(results.readEvent(value)));
        }
        return found;
    }

    private static List<String> texts(List<TagEvent> events, boolean motion) {
        return events.stream()
                .filter(event -> event.kind().isMotion() == motion)
                .map(SameAsProcessTest::text)
                .toList();
    }

    private static String text(TagEvent event) {
        return event.time() + " " + event.tag() + " " + event.kind() + " " + event.zone();
    }

    private static List<byte[]> values(TopologyTestDriver driver, String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readValuesToList();
    }
}
