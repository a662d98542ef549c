package io.scatterloc.dsp.cfr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TemplateMatchTest {
    private static final int TONES = 41;
    private static final int ANTENNAS = 4;
    private static final int WIDTH = TONES * ANTENNAS;

    private final SplittableRandom random = new SplittableRandom(1);
    private final TemplateMatch match = new TemplateMatch(TONES, ANTENNAS);

    @Test
    void anyDelayAndAnyChannelPhasesAreFoundAndAnotherChannelIsNotRecognised() {
        for (int trial = 0; trial < 100; trial++) {
            float[] template = channel();
            double delayTurns = random.nextDouble(-0.5, 0.5);
            double[] phases = random.doubles(ANTENNAS, -3, 3).toArray();
            assertThat(match.match(turned(template, delayTurns, phases), template))
                    .isCloseTo(1, within(1e-3));
            assertThat(Math.IEEEremainder(match.delayTurns() - delayTurns, 1)).isCloseTo(0, within(1e-5));
            double foundRadians = match.phaseRadians(2) - match.phaseRadians(0);
            assertThat(Math.IEEEremainder(foundRadians - phases[2] + phases[0], 2 * Math.PI))
                    .isCloseTo(0, within(1e-3));
            assertThat(match.match(turned(channel(), 0, phases), template)).isLessThan(TemplateMatch.SAME_CHANNEL);
        }
    }

    private float[] channel() {
        double[] parts = random.doubles(2 * WIDTH, -1, 1).toArray();
        double rms = Math.sqrt(Arrays.stream(parts).map(part -> part * part).sum() / WIDTH);
        float[] row = new float[parts.length];
        for (int i = 0; i < row.length; i++) {
            row[i] = (float) (parts[i] / rms);
        }
        return row;
    }

    private static MeanResponse turned(float[] row, double delayTurns, double[] phases) {
        Snapshots snapshots = new Snapshots(1, TONES, ANTENNAS);
        for (int i = 0; i < WIDTH; i++) {
            double radians = phases[i % ANTENNAS] - 2 * Math.PI * Math.floorDiv(i, ANTENNAS) * delayTurns;
            snapshots.row(0)[i] = (float) (3 * (row[i] * Math.cos(radians) - row[WIDTH + i] * Math.sin(radians)));
            snapshots.row(0)[WIDTH + i] =
                    (float) (3 * (row[i] * Math.sin(radians) + row[WIDTH + i] * Math.cos(radians)));
        }
        snapshots.setCount(1);
        MeanResponse mean = new MeanResponse(TONES, ANTENNAS);
        mean.load(snapshots);
        return mean;
    }
}
