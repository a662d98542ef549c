package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
    private static Scenario.Builder testbed() {
        return Scenario.builder(Testbed.site());
    }

    @Test
    void theTruthIsTheSameHoweverItIsCutUp() {
        Simulation simulation = new Simulation(testbed().seconds(3).build());
        List<SentPacket> all = simulation.packets(-1, 4);
        List<SentPacket> pieces = new ArrayList<>();
        for (int i = -1; i < 100; i++) {
            pieces.addAll(simulation.packets(i * 0.037, (i + 1) * 0.037));
        }
        assertThat(pieces).isEqualTo(all).hasSizeBetween(970, 1030);
        for (SentPacket packet : all) {
            long touching = all.stream()
                    .filter(p -> p.startSeconds() < packet.endSeconds() && packet.startSeconds() < p.endSeconds())
                    .count();
            assertThat(packet.overlaps()).isEqualTo(touching - 1);
        }
        assertThat(all.stream().filter(p -> p.overlaps() > 0).count() / (double) all.size())
                .isCloseTo(0.96, within(0.025));
    }

    @Test
    void withoutCollisionsEveryTagSendsOneWholeLonePacketAWindow() {
        List<SentPacket> packets = new Simulation(testbed()
                        .tags(20)
                        .windowSeconds(0.1)
                        .seconds(0.1)
                        .collisions(false)
                        .build())
                .packets(-1, 1);
        assertThat(packets).hasSize(20).allMatch(packet -> packet.whole() && packet.overlaps() == 0);
        assertThat(packets).extracting(SentPacket::tag).doesNotHaveDuplicates();
    }

    @Test
    void onlyTheWalkingShareOfTheTagsChangesPlace() {
        Scenario scenario =
                testbed().tags(10).speedMPerS(1).walkingShare(0.25).seconds(1).build();

        List<SentPacket> packets = new Simulation(scenario).packets(0, 1);

        Map<String, Set<Point>> places = packets.stream()
                .collect(Collectors.groupingBy(
                        SentPacket::tag, Collectors.mapping(SentPacket::position, Collectors.toSet())));
        assertThat(places.values())
                .hasSize(10)
                .filteredOn(each -> each.size() > 1)
                .hasSize(3);
        assertThat(scenario.walkingTags()).isEqualTo(3);
    }

    @Test
    void aYearIntoAnEndlessRunTagsStillWalkInsideTheArea() {
        Simulation simulation = new Simulation(testbed()
                .tags(1)
                .speedMPerS(1.5)
                .seconds(Double.POSITIVE_INFINITY)
                .build());
        List<SentPacket> packets = simulation.packets(3e7, 3e7 + 60);
        double fastest = 0;
        for (int i = 1; i < packets.size(); i++) {
            Point at = packets.get(i).position();
            assertThat(at.x()).isBetween(-18.5, 0.5);
            assertThat(at.y()).isBetween(0.0, 6.0);
            double seconds = packets.get(i).startSeconds() - packets.get(i - 1).startSeconds();
            fastest = Math.max(fastest, at.distanceTo(packets.get(i - 1).position()) / seconds);
        }
        assertThat(fastest).isCloseTo(1.5, within(1e-3));
    }

    @Test
    void everyBadValueIsReportedAtOnce() {
        assertThatThrownBy(() -> testbed()
                        .collisions(false)
                        .snrDb(Double.NaN)
                        .seconds(0)
                        .deadChannel(8)
                        .outage(new Outage("tx9", 0, 1))
                        .build())
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("at least 0.4801 s", "SNR", "length", "dead channel is 8", "tx9");
    }

    @Test
    void truthFilesListEveryPacketAndAreNeverReplaced(@TempDir Path dir) throws IOException {
        Simulation simulation = new Simulation(testbed()
                .seconds(2)
                .packet(new ScriptedPacket(new Point(-1, 2), -0.001, 0xab, 1))
                .packet(new ScriptedPacket(new Point(-3, 4.5), 1, 0xab, 2))
                .build());
        TruthFiles.write(dir, simulation);
        assertThat(Files.readAllLines(dir.resolve("truth.jsonl")))
                .containsExactly(
                        "{'v':1,'t':-0.001,'tag':'000000ab','payload':'000001','x':-1.0,'y':2.0,'whole':false,'overlaps':0}"
                                .replace('\'', '"'),
                        "{'v':1,'t':1.0,'tag':'000000ab','payload':'000002','x':-3.0,'y':4.5,'whole':true,'overlaps':0}"
                                .replace('\'', '"'));
        assertThat(dir.resolve("tags.csv")).hasContent("tag,x,y\n000000ab,-3.000,4.500\n");
        assertThatThrownBy(() -> TruthFiles.write(dir, simulation)).hasMessageContaining("already exists");
    }
}
