package io.scatterloc.outputs.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Zoned;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.HistoryReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RestartTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final int TAGS = 5;
    private static final int STEPS_PER_SECOND = 100;
    private static final Services SERVICES = Services.DEFAULT.with(
            Map.of(), List.of(new Zone("dock", "dock", List.of(new Point(0, 0), new Point(9, 0), new Point(0, 9)))));

    @TempDir
    Path folder;

    /** Tag 0 lies in the dock and the others go in and out, until the kill. Each step is printed once it is handed over. */
    static final class Child {
        public static void main(String[] args) throws IOException, InterruptedException {
            Zoned daemon = new Zoned(SERVICES, Path.of(args[0]), Optional.empty());
            int first = Integer.parseInt(args[1]);
            for (int step = first; step < first + 6000; step++) {
                for (int tag = 0; tag < TAGS; tag++) {
                    boolean inside = tag == 0 || step / (10 + tag) % 2 == 0;
                    Observation seen = new Observation("rx1", 0, time(step), "0" + tag, "", 5, List.of());
                    daemon.write(new Report(seen, Optional.of(new Fix(new Point(inside ? 2 : -5, 2), 0.5))));
                }
                System.out.println("step " + step);
                Thread.sleep(1000 / STEPS_PER_SECOND);
            }
        }
    }

    @Test
    void afterAKillTheInventoryIsAtMostASecondOldAndEachVisitBeginsAndEndsOnce() throws Exception {
        int step = 0;
        for (int round = 0; round < 3; round++) {
            step = runAndKill(step + 1, step + 170 + 23 * round);
            Instant secondBefore = time(step - STEPS_PER_SECOND);
            List<ObjectNode> tags = Inventory.open(folder, SERVICES).list(Optional.empty(), "", 99);
            assertThat(tags)
                    .hasSize(TAGS)
                    .allMatch(tag -> Instant.parse(tag.get("time").asText()).isAfter(secondBefore));
            assertThat(tags.get(0).get("zones")).hasToString("[\"dock\"]");
        }
        new Zoned(SERVICES, folder, Optional.empty()).close();

        try (HistoryReader history = HistoryReader.open(folder)) {
            Map<String, String> told =
                    history.events(Optional.empty(), START, time(step + 9), Optional.empty(), 9999).items().stream()
                            .collect(Collectors.groupingBy(
                                    TagEvent::tag,
                                    Collectors.mapping(event -> event.kind().label(), Collectors.joining(" "))));
            assertThat(told).hasSize(TAGS);
            assertThat(told.remove("00")).isEqualTo("appear enter");
            assertThat(told.values()).allMatch(events -> events.matches("appear( enter exit){10,}( enter)?"));
        }
    }

    @Test
    void aNewInventoryKnowsWhereHistoryLastSawEachTag() throws IOException {
        try (History earlier = History.open(folder, SERVICES)) {
            for (int day = 0; day < 3; day++) {
                Observation seen = new Observation("rx1", 0, START.plusSeconds(86_400L * day), "0a", "", 5, List.of());
                earlier.write(new Report(seen, Optional.of(new Fix(new Point(1 + day, 2), 0.5))));
            }
        }
        new Zoned(SERVICES, folder, Optional.empty()).close();

        Inventory inventory = Inventory.open(folder, SERVICES.with(Map.of("0a", "Pallet"), SERVICES.zones()));
        assertThat(inventory.whereabouts()).isEmpty();
        assertThat(inventory.list(Optional.empty(), "", 99)).singleElement().satisfies(tag -> {
            assertThat(tag.get("state").asText()).isEqualTo("silent");
            assertThat(Instant.parse(tag.get("time").asText())).isEqualTo(START.plusSeconds(2 * 86_400));
            assertThat(tag.get("x").asDouble()).isEqualTo(3);
            assertThat(tag.get("zones")).hasToString("[\"dock\"]");
        });
    }

    @Test
    void aKillDoesNotRepeatAnEntryThatHistoryHadMadeUpFor() throws IOException {
        Point inside = new Point(2, 2);
        // The inventory is not closed, as after a kill. History was off at the entry, and stored its own later.
        Inventory killed = Inventory.open(folder, SERVICES);
        killed.flush();
        killed.announce(new TagEvent(START, "0a", TagEvent.Kind.ENTER, Optional.of("dock"), inside));
        killed.announce(new TagEvent(time(1000), "0b", TagEvent.Kind.ENTER, Optional.of("dock"), inside));
        killed.flush();
        try (History history = History.open(folder, SERVICES)) {
            history.announce(new TagEvent(time(10), "0a", TagEvent.Kind.ENTER, Optional.of("dock"), inside));
        }

        try (History history = History.open(folder, SERVICES)) {
            Inventory.open(folder, SERVICES).reconcile(history);
        }

        try (HistoryReader history = HistoryReader.open(folder)) {
            assertThat(history.events(Optional.empty(), START, time(1000), Optional.empty(), 99)
                            .items())
                    .extracting(TagEvent::tag)
                    .containsExactly("0a", "0b");
        }
    }

    private static Instant time(int step) {
        return START.plusMillis(300L * step);
    }

    /** Returns the last step that the child took. */
    private int runAndKill(int first, int last) throws IOException, InterruptedException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        folder.toString(),
                        Integer.toString(first))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader lines = child.inputReader()) {
            assertThat(lines.lines().anyMatch(("step " + last)::equals)).isTrue();
            child.toHandle().destroyForcibly();
            assertThat(child.waitFor()).isEqualTo(137);
            return last + 1 + (int) lines.lines().count();
        } finally {
            child.destroyForcibly();
        }
    }
}
