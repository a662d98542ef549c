package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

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
    void onlyTheSpanCountsAndNothingDecodedGivesNoError() {
        Score.Summary summary = new Score(simulation, 1).summary(2);
        assertThat(summary.sent()).isEqualTo(20);
        assertThat(summary.decodedShare()).hasValue(0);
        assertThat(summary.medianErrorM()).isEmpty();
    }
}
