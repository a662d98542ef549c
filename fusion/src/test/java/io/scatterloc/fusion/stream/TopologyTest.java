package io.scatterloc.fusion.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.fusion.Sites;
import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.wire.FusedPosition;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
    private static final ObservationFormat FORMAT = new ObservationFormat(Sites.TWO.site());
    private static final String TAG = "000000a1";
    private static final Point PLACE = new Point(-2, 1);

    @TempDir
    Path folder;

    private final Cluster cluster =
            new Cluster(Sites.TWO.services().fusion().kafka().orElseThrow());
    private final ResultFormat results =
            new ResultFormat(Sites.TWO.services(), Sites.TWO.site().area());
    private final FusionCounts counts = new FusionCounts(Sites.TWO.site());
    private TopologyTestDriver driver;

    @BeforeEach
    void start() {
        start(Sites.TWO.site());
    }

    private void start(Site site) {
        Properties properties = new Properties();
        properties.putAll(FusionTopology.config(cluster, folder).originals());
        driver = new TopologyTestDriver(
                FusionTopology.of(site, Sites.TWO.services(), cluster, counts), properties, Sites.START);
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    private void send(String key, byte[] value) {
        driver.createInputTopic(cluster.observations(), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value);
    }

    /** The second receiver's clock is 40 ms ahead. */
    private static byte[] record(int receiver, String tag, int packet) {
        return FORMAT.write(
                Sites.view(receiver, tag, packet, 300L * packet + 40L * receiver, PLACE), receiver, packet, true);
    }

    private void hear(int receiver, int packet) {
        send(TAG, record(receiver, TAG, packet));
    }

    private void pass(long millis) {
        for (long passed = 0; passed < millis; passed += 50) {
            driver.advanceWallClockTime(Duration.ofMillis(50));
        }
    }

    private TestOutputTopic<byte[], byte[]> topic(String name) {
        return driver.createOutputTopic(name, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Since the last call: each one's packet, and who heard it. */
    private List<String> positions() throws Unusable {
        List<String> found = new ArrayList<>();
        for (byte[] value : topic(cluster.positions()).readValuesToList()) {
            FusedPosition fused = results.readPosition(value);
            assertThat(fused.position().fix().position().distanceTo(PLACE)).isLessThan(0.01);
            found.add(Integer.parseInt(fused.payload(), 16) + " " + fused.receivers() + (fused.late() ? " late" : ""));
        }
        return found;
    }

    private List<String> events() throws Unusable {
        List<String> found = new ArrayList<>();
        for (byte[] value : topic(cluster.events()).readValuesToList()) {
            found.add(results.readEvent(value).kind().label());
        }
        return found;
    }

    private List<String> setAside() {
        return topic(cluster.setAside()).readRecordsToList().stream()
                .map(record -> new String(record.headers().lastHeader("reason").value(), StandardCharsets.US_ASCII))
                .toList();
    }

    private KeyValueStore<String, byte[]> store() {
        return driver.getKeyValueStore(FusionTopology.STORE);
    }

    @Test
    void aPacketIsLocatedAsSoonAsEveryReceiverHasItOrHasPassedIt() throws Unusable {
        hear(1, 1);
        assertThat(positions()).isEmpty();
        hear(0, 1);
        assertThat(positions()).containsExactly("1 [rx1, rx2]");
        assertThat(counts.summary()).contains("rx2 1 observations, clock 40.0 ms ahead");
        hear(0, 2);
        send("000000b2", record(1, "000000b2", 3));
        pass(100);
        assertThat(positions()).containsExactly("2 [rx1]");
        assertThat(counts.timeouts.sum()).isZero();
    }

    @Test
    void aMissingReceiverCostsTheWaitAndItsLateViewRepeatsNothing() throws Unusable {
        hear(0, 1);
        hear(0, 3);
        pass(450);
        assertThat(positions()).isEmpty();
        pass(100);
        assertThat(positions()).containsExactly("1 [rx1]", "3 [rx1]");
        hear(1, 1);
        hear(1, 2);
        hear(1, 3);
        pass(1000);
        assertThat(positions()).as("only the late receiver heard packet 2").containsExactly("2 [rx2] late");
        assertThat(setAside()).containsExactly("late", "late");
    }

    @Test
    void aReceiverThatRacesAheadOrSendsABatchTwiceLosesAndRepeatsNothing() throws Unusable {
        for (int receiver : new int[] {0, 0, 1, 1}) {
            for (int packet = 1; packet <= 100; packet++) {
                hear(receiver, packet);
            }
        }
        List<String> found = positions();
        assertThat(found.stream().map(each -> each.split(" ")[0])).hasSize(100).doesNotHaveDuplicates();
        assertThat(found).endsWith("100 [rx1, rx2]");
        assertThat(counts.repeats.sum()).isEqualTo(200);
    }

    @Test
    void recordsThatCannotBeUsedAreSetAsideAndStopNothing() throws Unusable {
        byte[] newer = record(0, TAG, 1);
        newer[0] = 4;
        send(TAG, newer);
        send(null, null);
        send(TAG, "{\"tag\": 1}".getBytes(StandardCharsets.US_ASCII));
        send("another", record(0, TAG, 1));
        send("a1", record(0, "a1", 1));
        send(TAG, record(0, TAG, 1000));
        hear(0, 1);
        hear(1, 1);
        assertThat(setAside())
                .containsExactly("newer_format", "malformed", "malformed", "malformed", "other_site", "future");
        assertThat(positions()).containsExactly("1 [rx1, rx2]");
    }

    @Test
    void zonesAndSilenceGiveEventsAndASilentTagIsForgotten() throws Unusable {
        for (int packet = 1; packet <= 6; packet++) {
            hear(0, packet);
            hear(1, packet);
        }
        assertThat(events()).containsExactly("appear", "enter");
        pass(10_100);
        assertThat(events()).containsExactly("exit", "silent");
        driver.advanceWallClockTime(Duration.ofHours(1));
        assertThat(store().get(TAG)).isNull();
    }

    @Test
    void aPoolJoinsPacketsThatEachHaveOneTransmitter() throws Unusable {
        Site site = Sites.TWO.site();
        stop();
        start(site.withProcessing(site.processing().withPool(site.transmitters().size())));
        for (int packet = 1; packet <= site.transmitters().size(); packet++) {
            Observation whole = Sites.view(0, TAG, packet, 300L * packet, PLACE);
            Link link = whole.links().get(packet - 1);
            Link rangeAlone = new Link(link.transmitter(), link.rangeM(), OptionalDouble.empty(), link.snrDb());
            send(TAG, FORMAT.write(whole.withLinks(List.of(rangeAlone)), 0, packet, true));
        }
        pass(600);
        List<byte[]> found = topic(cluster.positions()).readValuesToList();
        Fix last = results.readPosition(found.get(found.size() - 1)).position().fix();
        assertThat(last.position().distanceTo(PLACE)).isLessThan(0.01);
    }

    @Test
    void aPoolOutlivesAReceiverThatRestartsWithOtherRanges() {
        Site site = Sites.TWO.site();
        stop();
        start(site.withProcessing(site.processing().withPool(2)));
        for (int packet = 1; packet <= 2; packet++) {
            Observation seen = Sites.view(0, TAG, packet, 300L * packet, PLACE);
            Optional<LinkLikelihood> flat =
                    Optional.of(new LinkLikelihood(packet, 5, 7, new float[7 * (8 + packet)], 0));
            List<Link> links =
                    seen.links().stream().map(link -> link.withLikelihood(flat)).toList();
            send(TAG, FORMAT.write(seen.withLinks(links), 0, packet, true));
        }
        pass(600);
        assertThat(topic(cluster.positions()).readValuesToList()).hasSize(2);
    }

    @Test
    void aReceiverThatHasReopenedIsLeftOutOrHeldUntilItIsCalibratedAgain() throws Unusable {
        for (int packet = 1; packet <= 6; packet++) {
            hear(0, packet);
            hear(1, packet);
        }
        assertThat(positions()).hasSize(6);
        assertThat(events()).containsExactly("appear", "enter");
        for (int packet = 7; packet <= 26; packet++) {
            Observation stale = Sites.view(0, TAG, packet, 300L * packet, new Point(-16, 5));
            send(TAG, FORMAT.write(stale.withTrust(Trust.UNCHECKED), 0, packet, true));
            if (packet <= 10) {
                hear(1, packet);
            }
        }
        assertThat(positions()).as("the other receiver places the tag alone").hasSize(4);
        pass(600);
        List<byte[]> alone = topic(cluster.positions()).readValuesToList();
        assertThat(alone).hasSize(16);
        for (byte[] value : alone) {
            assertThat(results.readPosition(value).position().track().position().distanceTo(PLACE))
                    .isLessThan(0.1);
        }
        assertThat(events()).isEmpty();
    }

    @Test
    void aPacketThatOnlyTheSlowerReceiverHeardKeepsItsPlace() throws Unusable {
        hear(0, 1);
        hear(0, 3);
        for (int packet = 1; packet <= 3; packet++) {
            hear(1, packet);
        }
        assertThat(positions()).containsExactly("1 [rx1, rx2]", "2 [rx2]", "3 [rx1, rx2]");
    }

    @Test
    void aSpoolIsUsedForTheTimeInWhichNoOtherReceiverHeardTheTag() throws Unusable {
        driver.advanceWallClockTime(Duration.ofMinutes(1));
        for (int packet = 101; packet <= 200; packet++) {
            hear(0, packet);
        }
        pass(600);
        assertThat(positions()).hasSize(100);
        for (int packet = 1; packet <= 200; packet++) {
            hear(1, packet);
        }
        assertThat(positions()).hasSize(100).allMatch(each -> each.endsWith("[rx2] late"));
        assertThat(setAside()).hasSize(100);
    }

    @Test
    void noTagFallsSilentForTheBrokersSakeAndEventsNeverRunBack() throws Unusable {
        hear(0, 1);
        hear(1, 1);
        counts.brokerAway(Sites.START.toEpochMilli() + 9000);
        pass(15_000);
        assertThat(events()).containsExactly("appear");
        pass(5000);
        hear(0, 2);
        hear(1, 2);
        List<byte[]> later = topic(cluster.events()).readValuesToList();
        assertThat(later).hasSize(2);
        assertThat(results.readEvent(later.get(1)).time())
                .isAfter(results.readEvent(later.get(0)).time());
    }

    @Test
    void aTaskThatIsRolledBackAndRevivedMakesTheSamePositionsAgain() {
        TagProcessor processor = new TagProcessor(Sites.TWO.site(), Sites.TWO.services(), counts);
        for (int life = 0; life < 2; life++) {
            MockProcessorContext<byte[], byte[]> context = new MockProcessorContext<>();
            context.setCurrentSystemTimeMs(Sites.START.toEpochMilli());
            KeyValueStore<String, byte[]> empty = Stores.keyValueStoreBuilder(
                            Stores.inMemoryKeyValueStore(FusionTopology.STORE), Serdes.String(), Serdes.ByteArray())
                    .withLoggingDisabled()
                    .build();
            empty.init(context.getStateStoreContext(), empty);
            processor.init(context);
            for (int i = 0; i < 6; i++) {
                processor.process(
                        new Record<>(TAG.getBytes(StandardCharsets.US_ASCII), record(i % 2, TAG, 1 + i / 2), 0));
            }
            assertThat(context.forwarded(FusionTopology.POSITIONS)).hasSize(3);
        }
    }

    /** The file holds a tag that is in a zone, with a track, a packet closed early and one still open. */
    @Test
    void stateOfFormat1CarriesOnInAnotherInstanceAndNewerStateIsRefused() throws IOException, Unusable {
        Path file = Path.of("src/test/resources/state-v1.hex");
        byte[] stored = HexFormat.of().parseHex(Files.readString(file).replaceAll("\\s", ""));
        store().put(TAG, stored);
        hear(0, 7);
        hear(1, 6);
        hear(1, 7);
        assertThat(positions()).containsExactly("7 [rx1, rx2]");
        assertThat(setAside()).containsExactly("late");
        pass(10_100);
        assertThat(events()).containsExactly("exit", "silent");

        stored[0] = 4;
        store().put(TAG, stored);
        assertThatThrownBy(() -> hear(0, 8)).hasRootCauseInstanceOf(BadInputException.class);
    }
}
