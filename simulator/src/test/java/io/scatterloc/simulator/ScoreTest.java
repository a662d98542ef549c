package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScoreTest {
    private final Simulation simulation = new Simulation(Scenario.builder(Testbed.site())
            .tags(10)
            .collisions(false)
            .windowSeconds(0.5)
            .seconds(Double.POSITIVE_INFINITY)
            .build());

    @Test
    void scoresARunLongerThanItKeeps() {
        Score score = new Score(simulation);
        List<SentPacket> packets = simulation.packets(0, 50);
        for (int i = 0; i < 800; i++) {
            SentPacket sent = packets.get(i + i / 4); // misses every fifth
            score.packet(sent.startSeconds() + 1e-4, sent.tag(), sent.payload());
            score.fix(
                    sent.startSeconds(),
                    sent.tag(),
                    sent.position().x() + (i + 0.5) / 800,
                    sent.position().y(),
                    0.25);
        }
        Score.Summary summary = score.summary(50);
        assertThat(summary.sent()).isEqualTo(1000);
        assertThat(summary.decodedShare()).hasValue(0.8);
        assertThat(summary.decodedAloneShare()).hasValue(0.8);
        assertThat(summary.falseReports()).isZero();
        assertThat(summary.medianErrorM().orElseThrow()).isCloseTo(0.5, withinPercentage(0.6));
        assertThat(summary.p90ErrorM().orElseThrow()).isCloseTo(0.9, withinPercentage(0.6));
        assertThat(summary.withinRadiusShare()).hasValue(0.25);
    }

    @Test
    void wrongAndRepeatedReportsAreFalseAndAMissingFixIsFarOff() {
        Score score = new Score(simulation);
        SentPacket sent = simulation.packets(0, 1).get(0);
        score.packet(sent.startSeconds(), sent.tag(), "wrong");
        score.packet(sent.startSeconds() + 3e-4, sent.tag(), sent.payload());
        score.fix(sent.startSeconds(), "phantom", 0, 0, 1);
        score.packet(sent.startSeconds(), sent.tag(), sent.payload());
        score.packet(sent.startSeconds(), sent.tag(), sent.payload());
        assertThat(score.summary(1).falseReports()).isEqualTo(4);
        assertThat(score.summary(1).medianErrorM().orElseThrow()).isCloseTo(100, withinPercentage(0.6));
    }

    @Test
    void tagsFillTheSpanOfHeightsAndOnlySolvedHeightsAreScored() {
        Site flat = Testbed.withHeights();
        Site tall = new Site(
                new Area(flat.area().min(), flat.area().max(), 0.5, 3.5),
                flat.waveform(),
                flat.tag(),
                flat.clocks(),
                flat.transmitters(),
                flat.receivers(),
                flat.processing());
        Simulation office =
                new Simulation(Scenario.builder(tall).room(Room.OFFICE).build());
        List<SentPacket> packets = office.packets(0, 0.3);
        assertThat(packets.stream().map(sent -> sent.position().z()))
                .allMatch(z -> z >= 0.5 && z <= 3.5)
                .anyMatch(z -> z < 0.8)
                .anyMatch(z -> z > 3.2);
        Score score = new Score(office);
        for (int i = 0; i < packets.size(); i++) {
            SentPacket sent = packets.get(i);
            boolean solved = i % 3 == 0;
            Fix fix = new Fix(sent.position().plus(new Point(0.1, 0, solved ? 0.4 : 2)), 1);
            score.packet(sent.startSeconds(), sent.tag(), sent.payload());
            score.fix(sent.startSeconds(), sent.tag(), solved ? fix.withHeight95(1) : fix);
        }
        assertThat(score.summary(1).medianErrorM().orElseThrow()).isCloseTo(0.1, withinPercentage(0.6));
        assertThat(score.summary(1).medianHeightErrorM().orElseThrow()).isCloseTo(0.4, withinPercentage(0.6));
    }

    @Test
    void onlyTheSpanCountsAndNothingDecodedGivesNoError() {
        Score.Summary summary = new Score(simulation, 1).summary(2);
        assertThat(summary.sent()).isEqualTo(20);
        assertThat(summary.decodedShare()).hasValue(0);
        assertThat(summary.medianErrorM()).isEmpty();
    }
}
