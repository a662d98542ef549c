package io.scatterloc.simulator;

import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.SplittableRandom;

/**
 * An {@link Interferer} at one receiver: a tone times an envelope. The envelope is 1, or Gaussian values drawn at the
 * rate of the bandwidth and joined by a windowed sinc.
 */
final class Interference {
    private static final int TAPS = 12;
    private static final int PHASES = 512;
    private static final float[][] KERNEL = kernel();

    private final Interferer interferer;
    private final RowGrid grid;
    private final SplittableRandom random;
    private final Row tone;
    private final Row shaped;
    private final float[] valuesRe = new float[TAPS];
    private final float[] valuesIm = new float[TAPS];
    private double position = TAPS;

    Interference(Scenario scenario, int index, Receiver receiver, RowGrid grid, Chain chain) {
        this.grid = grid;
        interferer = scenario.interferers().get(index);
        random = Draws.INTERFERER.of(scenario.seed(), index);
        tone = new Row(grid);
        shaped = new Row(grid);
        Site site = scenario.site();
        double level = Levels.referenceTone(scenario, receiver)
                * Math.sqrt(site.transmitters().size() * site.waveform().subcarriers())
                * Levels.amplitude(interferer.levelDb());
        double radioHz = site.backscatterHz() + interferer.offsetHz();
        Steering steering = new Steering(receiver, radioHz);
        Direction toward = Direction.of(Math.PI / 2 - interferer.angleRadians(), 0);
        for (int i = 0; i < grid.samples(); i++) {
            for (int m = 0; m < grid.elements(); m++) {
                double radians = Oscillator.radians(interferer.offsetHz(), i / grid.rateHz())
                        + steering.radiansPerM() * (steering.leadM(m, toward) - steering.leadM(0, toward))
                        + chain.radians(m, interferer.offsetHz());
                tone.re[i * grid.elements() + m] = (float) (level * chain.gain(m) * Math.cos(radians));
                tone.im[i * grid.elements() + m] = (float) (level * chain.gain(m) * Math.sin(radians));
            }
        }
    }

    void addTo(Row sum, long row) {
        int from = grid.sampleAt(row, interferer.fromSeconds());
        int to = grid.sampleAt(row, interferer.toSeconds());
        if (from < to) {
            double phase = Oscillator.radians(interferer.offsetHz(), grid.startSeconds(row));
            Row wave = interferer.bandwidthHz() > 0 ? shape(from, to) : tone;
            sum.add(wave, Math.cos(phase), Math.sin(phase), from, to);
        }
    }

    private Row shape(int from, int to) {
        double valuesPerSample = interferer.bandwidthHz() / grid.rateHz();
        for (int i = from; i < to; i++) {
            for (; position >= 1; position--) {
                push(valuesRe);
                push(valuesIm);
            }
            float[] taps = KERNEL[(int) (position * PHASES)];
            position += valuesPerSample;
            float re = 0;
            float im = 0;
            for (int k = 0; k < TAPS; k++) {
                re += taps[k] * valuesRe[k];
                im += taps[k] * valuesIm[k];
            }
            for (int at = i * grid.elements(); at < (i + 1) * grid.elements(); at++) {
                shaped.re[at] = re * tone.re[at] - im * tone.im[at];
                shaped.im[at] = re * tone.im[at] + im * tone.re[at];
            }
        }
        return shaped;
    }

    private void push(float[] values) {
        System.arraycopy(values, 1, values, 0, TAPS - 1);
        values[TAPS - 1] = (float) random.nextGaussian();
    }

    /** A Hann-windowed sinc for each fractional position, scaled to give the envelope a mean power of 1. */
    private static float[][] kernel() {
        float[][] kernel = new float[PHASES][TAPS];
        double energy = 0;
        for (int phase = 0; phase < PHASES; phase++) {
            for (int k = 0; k < TAPS; k++) {
                double x = Math.PI * (k + 1 - TAPS / 2.0 - (phase + 0.5) / PHASES);
                double tap = Math.sin(x) / x * Math.pow(Math.cos(x / TAPS), 2);
                kernel[phase][k] = (float) tap;
                energy += tap * tap;
            }
        }
        float scale = (float) Math.sqrt(PHASES / (2 * energy));
        for (float[] taps : kernel) {
            for (int k = 0; k < TAPS; k++) {
                taps[k] *= scale;
            }
        }
        return kernel;
    }
}
