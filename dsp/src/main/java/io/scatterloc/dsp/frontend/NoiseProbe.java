package io.scatterloc.dsp.frontend;

/**
 * Measures the noise in a single frame, tags or no tags. It takes a high-order difference across a few neighbouring
 * tones of each comb: a tag's response is smooth there and cancels, while noise does not.
 */
final class NoiseProbe {
    private static final int MOST_TONES = 5;

    private final int transmitters;
    private final int tones;
    private final int antennas;
    private final float[] taps;
    private final int[] starts;
    private int count;

    NoiseProbe(FramePlan plan) {
        transmitters = plan.transmitters();
        tones = plan.tones();
        antennas = plan.antennas();
        taps = new float[Math.min(MOST_TONES, tones)];
        float binomial = 1;
        float energy = 0;
        for (int k = 0; k < taps.length; k++) {
            taps[k] = binomial;
            energy += binomial * binomial;
            binomial *= (k + 1f - taps.length) / (k + 1);
        }
        plan.kernels().scale(taps, (float) (1 / Math.sqrt(energy)));
        starts = new int[transmitters];
    }

    /** Chooses the tones for a stride: at another part of the band for each comb, and clear of the mask. */
    void aim(Stride stride) {
        count = 0;
        int places = tones - taps.length + 1;
        for (int tx = 0; tx < transmitters; tx++) {
            for (int tried = 0; tried < places && stride.locked(tx); tried++) {
                int first = tx * tones + ((2 * tx + 1) * places / (2 * transmitters) + tried) % places;
                if (clear(stride, first)) {
                    starts[count++] = first * antennas;
                    break;
                }
            }
        }
    }

    private boolean clear(Stride stride, int first) {
        for (int k = first; k < first + taps.length; k++) {
            if (stride.masked[k]) {
                return false;
            }
        }
        return true;
    }

    float power(float[] row) {
        int half = row.length / 2;
        float sum = 0;
        for (int p = 0; p < count; p++) {
            for (int at = starts[p]; at < starts[p] + antennas; at++) {
                float re = 0;
                float im = 0;
                for (int k = 0; k < taps.length; k++) {
                    re += taps[k] * row[at + k * antennas];
                    im += taps[k] * row[half + at + k * antennas];
                }
                sum += re * re + im * im;
            }
        }
        return count == 0 ? 0 : sum / (count * antennas);
    }
}
