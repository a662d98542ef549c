package io.scatterloc.outputs.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.TagEvent.Kind;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.InventorySettings;
import io.scatterloc.model.service.PayloadField;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.outputs.Readings;
import io.scatterloc.outputs.history.History;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An inventory that is opened again without having been closed stands for one after a kill. */
class InventoryTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final Point AT = new Point(1, 2);
    private static final Zone DOCK =
            new Zone("dock", "Dock", List.of(new Point(0, 0), new Point(9, 0), new Point(0, 9)));

    @TempDir
    Path folder;

    private final Readings metrics = new Readings();
    private Services services = Services.DEFAULT
            .with(Map.of("ff", "Spare"), List.of(DOCK))
            .withPayload(new PayloadFormat(8, List.of(new PayloadField("t", 0, 8, true, false, 0.1, 0, "°C"))));
    private Inventory inventory;
    private Path file;
    private long millis;

    @BeforeEach
    void open() {
        file = folder.resolve(Journal.FILE);
        inventory = new Inventory(folder, services, this::now, () -> millis * 1_000_000);
        inventory.bind(metrics);
    }

    @Test
    void aLostTagKeepsItsLastPlaceAndZoneThroughARestart() throws IOException {
        for (int i = 0; i < 4; i++) {
            hear("0a", 6, true);
        }
        hear("0a", 1, false);
        announce("0a", Kind.ENTER, Kind.EXIT, Kind.SILENT);
        inventory.close();
        millis += 86_400_000;
        open();

        assertThat(all().get(0)).hasToString(new ObjectMapper().readTree("""
                {"tag":"0a","name":null,"state":"silent","time":"2026-01-01T00:00:02.500000Z",
                 "position_time":"2026-01-01T00:00:02.000000Z","x":1.0,"y":2.0,"z":null,"radius95_m":0.5,"moving":false,
                 "calibrated":false,"zones":["dock"],"snr_db":5.0,"packets_per_s":2.0,"payload":"fd","values":{"t":-0.3}}""").toString());
        assertThat(inventory.whereabouts()).isEmpty();
    }

    @Test
    void eachFilterFindsItsTags() throws IOException {
        hear("01", 5, true);
        millis += 11_000;
        hear("02", -9, true);
        hear("03", 5, false);

        assertThat(Arrays.stream(TagCondition.values()).map(filter -> ids(Optional.of(filter))))
                .containsExactly(List.of("03"), List.of("02"), List.of("01"), List.of("ff"));
        assertThat(all().subList(2, 4)).allMatch(tag -> tag.get("x").isNull());
        assertThat(all().get(3).get("time").isNull()).isTrue();
        assertThat(inventory.list(Optional.empty(), "01", 1)).containsExactly(all().get(1));
    }

    @Test
    void anAbsenceDoesNotLowerThePacketRate() throws IOException {
        for (int i = 0; i < 8; i++) {
            millis += i == 5 ? 3_600_000 : 0;
            hear("0a", 5, true);
        }
        assertThat(all().get(0).get("packets_per_s").asDouble()).isEqualTo(2);
    }

    @Test
    void theCapForgetsTheOldestThatHaveNoNameAndAreInNoZone() throws IOException {
        services = services.withInventory(new InventorySettings(4, 0, Duration.ZERO));
        open();
        hear("ff", 5, true);
        hear("01", 5, true);
        announce("01", Kind.ENTER);
        for (String tag : List.of("02", "03", "02", "04", "05", "02")) {
            hear(tag, 5, false);
        }
        assertThat(ids(Optional.empty())).containsExactly("01", "02", "05", "ff");
        assertThat(metrics.get("inventory.evicted")).isEqualTo(3);
        open();
        assertThat(ids(Optional.empty())).containsExactly("01", "02", "05", "ff");
        assertThat(metrics.get("inventory.evicted")).isZero();
    }

    @Test
    void aReloadChangesNamesZonesAndFields() throws IOException {
        hear("0a", 5, true);
        inventory.reconfigure(Configuration.of(Testbed.site())
                .withServices(Services.DEFAULT.with(Map.of("0a", "Cart", "0b", "New"), List.of())));

        assertThat(all()).extracting(tag -> tag.get("name").asText()).containsExactly("Cart", "New");
        assertThat(all().get(0).get("zones")).isEmpty();
        assertThat(all().get(0).get("values")).isEmpty();
    }

    @Test
    void packetsThatComeOutOfOrderLeaveTheLatestTimeAndPlace() {
        inventory.heard("0a", START.plusSeconds(9), "09", 5);
        inventory.heard(report("0a", 5, true).position().orElseThrow(), List.of(), "00", Double.NaN);
        inventory.heard("0a", START.plusSeconds(3), "03", 5);

        assertThat(all().get(0).get("payload").asText()).isEqualTo("09");
        assertThat(all().get(0).get("x").asDouble()).isEqualTo(1);
    }

    @Test
    void aFileThatIsCutAnywhereKeepsItsWholeLinesAndTakesMore() throws IOException {
        hear("01", 5, true);
        int first = (int) Files.size(file);
        hear("02", 5, true);
        byte[] whole = Files.readAllBytes(file);
        for (int length = first; length < whole.length - 1; length += 7) {
            Files.write(file, Arrays.copyOf(whole, length));
            open();
            assertThat(metrics.get("inventory.damaged.lines")).isZero();
            hear("03", 5, true);
            open();
            assertThat(ids(Optional.empty())).containsExactly("01", "03", "ff");
        }
    }

    @Test
    void aDamagedByteCostsAtMostTheTwoLinesThatItTouches() throws IOException {
        for (int tag = 10; tag < 30; tag++) {
            hear(Integer.toString(tag), 5, true);
        }
        millis += 60_000;
        List<ObjectNode> before = all();
        byte[] whole = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 50; trial++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(whole.length - 400)] ^= (byte) 0x80;
            Files.write(file, damaged);
            open();
            assertThat(all()).hasSizeGreaterThanOrEqualTo(before.size() - 2).isSubsetOf(before);
            assertThat(metrics.get("inventory.damaged.lines")).isLessThanOrEqualTo(1);
        }
        assertThat(folder.resolve(Journal.FILE + ".damaged")).isNotEmptyFile();
    }

    @Test
    void theFileOfFormatOneOpensAndThatOfALaterFormatIsLeftAlone() throws IOException {
        Files.writeString(
                file,
                line(
                        "{'type':'tag','tag':'0a','time':'2026-01-01T00:00:00Z','payload':'05','snr_db':4.0,"
                                + "'interval_s':0.25,'track':{'time':'2026-01-01T00:00:00Z','calibrated':true,'z':0.0,'x':1.0,'y':2.0,"
                                + "'radius95_m':0.5,'ambiguous':false,'zones':['dock']},'last_event':{'time':'2025-12-31T00:00:00Z',"
                                + "'event':'move','x':0.0,'y':0.0,'z':0.0},'appeared':true,'moved':true,'entered':['dock'],'v':1}"));
        open();
        assertThat(inventory.whereabouts()).containsExactly(new Whereabouts("0a", START, AT, List.of("dock"), true));
        assertThat(all().get(0).get("packets_per_s").asDouble()).isEqualTo(4);

        Files.writeString(file, line("{'v':2}"));
        assertThatThrownBy(this::open).isInstanceOf(BadInputException.class).hasMessageContaining("has format 2");
    }

    @Test
    void whatAFailingDiskMissedIsSavedWhenItWorksAgain() throws IOException {
        hear("01", 5, true);
        Files.delete(file);
        Path obstacle = Files.createDirectories(file.resolve("obstacle"));
        assertThatThrownBy(() -> hear("02", 5, true)).hasMessageContaining("cannot write");
        assertThat(inventory.ok()).isFalse();
        Files.delete(obstacle);
        Files.delete(file);
        millis += 3000;
        inventory.flush();
        assertThat(inventory.ok()).isTrue();
        open();
        assertThat(ids(Optional.empty())).containsExactly("01", "02", "ff");
    }

    @Test
    void theFileDoesNotGrowWithTime() throws IOException {
        for (int i = 0; i < 25_000; i++) {
            hear("01", 5, true);
        }
        assertThat(Files.size(file)).isLessThan(4_100_000);
    }

    @Test
    void anEventThatOnlyOneOfTheTwoStoredBeforeAKillReachesTheOther() throws IOException {
        hear("01", 5, true);
        hear("02", 5, true);
        announce("01", Kind.APPEAR, Kind.ENTER);
        try (History history = History.open(folder, services.history(), Map.of())) {
            history.announce(event("01", Kind.APPEAR));
            history.announce(event("02", Kind.APPEAR));
            history.announce(event("02", Kind.ENTER));
        }
        open();
        try (History history = History.open(folder, services.history(), Map.of())) {
            inventory.reconcile(history);
        }

        assertThat(inventory.whereabouts())
                .extracting(Whereabouts::zones)
                .containsExactly(List.of("dock"), List.of("dock"));
        try (History history = History.open(folder, services.history(), Map.of())) {
            assertThat(history.reader()
                            .events(Optional.empty(), START, now(), Optional.empty(), 9)
                            .items())
                    .extracting(event -> event.tag() + " " + event.kind().label())
                    .containsExactlyInAnyOrder("01 appear", "01 enter", "02 appear", "02 enter");
        }
    }

    private static String line(String json) {
        String text = json.replace('\'', '"');
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.UTF_8));
        return "%08x %s\n".formatted(crc.getValue(), text);
    }

    private Instant now() {
        return START.plusMillis(millis);
    }

    private void hear(String tag, double snrDb, boolean located) throws IOException {
        millis += 500;
        inventory.write(report(tag, snrDb, located));
    }

    private Report report(String tag, double snrDb, boolean located) {
        Optional<Fix> fix = Optional.of(new Fix(AT, 0.5).marked(false, false)).filter(any -> located);
        return new Report(new Observation("rx1", 0, now(), tag, "fd", snrDb, List.of()), fix, fix)
                .withZones(located ? List.of("dock") : List.of(), List.of());
    }

    private void announce(String tag, Kind... kinds) throws IOException {
        for (Kind kind : kinds) {
            inventory.announce(event(tag, kind));
        }
        inventory.flush();
    }

    private TagEvent event(String tag, Kind kind) {
        return new TagEvent(
                now(), tag, kind, Optional.of("dock").filter(any -> kind == Kind.ENTER || kind == Kind.EXIT), AT);
    }

    private List<ObjectNode> all() {
        return inventory.list(Optional.empty(), "", 1000);
    }

    private List<String> ids(Optional<TagCondition> filter) {
        return inventory.list(filter, "", 1000).stream()
                .map(tag -> tag.get("tag").asText())
                .toList();
    }
}
