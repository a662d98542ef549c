package io.scatterloc.simulator;

import java.util.SplittableRandom;

/**
 * White Gaussian noise, faster than it can be drawn: each row is the sum of two stretches of one table, taken at fresh
 * random places. There are 2³⁷ such pairs, and I and Q choose theirs apart.
 */
final class Noise {
    private static final int PLACES = 1 << 19;

    private final SplittableRandom random;
    private final RowGrid grid;
    private final NoiseBurst[] bursts;
    private final float[] table;
    private final float[] stretch;
    private final Row extra;

    Noise(Scenario scenario, int receiver, RowGrid grid) {
        this.grid = grid;
        random = Draws.NOISE.of(scenario.seed(), receiver);
        bursts = scenario.bursts().toArray(NoiseBurst[]::new);
        extra = new Row(grid);
        stretch = new float[extra.re.length];
        table = new float[PLACES + stretch.length];
        // The second half negates the first, backwards, so that the mean is exactly 0 and no tone stands at DC.
        for (int i = 0; i < PLACES / 2; i++) {
            table[i] = (float) (random.nextGaussian() * Levels.NOISE / Math.sqrt(2));
            table[PLACES - 1 - i] = -table[i];
        }
        System.arraycopy(table, 0, table, PLACES, stretch.length);
    }

    /** Overwrites a row with the receiver's noise and any bursts. */
    void fill(Row out, long row) {
        draw(out.re);
        draw(out.im);
        for (NoiseBurst burst : bursts) {
            int from = grid.sampleAt(row, burst.startSeconds());
            int to = grid.sampleAt(row, burst.startSeconds() + burst.durationSeconds());
            if (from < to) {
                draw(extra.re);
                draw(extra.im);
                out.add(extra, Levels.amplitude(burst.levelDb()), 0, from, to);
            }
        }
    }

    private void draw(float[] out) {
        float[] second = stretch;
        System.arraycopy(table, random.nextInt(PLACES), out, 0, out.length);
        System.arraycopy(table, random.nextInt(PLACES), second, 0, out.length);
        for (int i = 0; i < out.length; i++) {
            out[i] += second[i];
        }
    }
}
