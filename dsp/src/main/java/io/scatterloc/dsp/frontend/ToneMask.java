package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.Kernels;

/**
 * Finds backscatter tones that a narrowband signal sits on. A tag's power varies smoothly along a comb, so a tone far
 * above its comb's geometric mean is not a tag's.
 */
final class ToneMask {
    private static final float SMOOTHING = 0.25f;

    /** 15 dB, which fading across a comb does not reach, sets the mask off; then its skirts down to 8 dB join it. */
    private static final float PEAK_RATIO = 32;

    private static final float SKIRT_RATIO = 6;

    /** A cellular carrier comes and goes by the slot; the mask should not. */
    private static final double HOLD_SECONDS = 0.2;

    private final Kernels kernels;
    private final int tones;
    private final int antennas;
    private final int holdBlocks;
    private final int[] slots;

    /** These level the strong pilots and leave out the unused tones. A weak tone is not raised, as its noise would be too. */
    private final float[] levellers;

    private final float[] picked;
    private final float[] valuePower;
    private final float[] power;
    private final float[] typical;
    private final int[] blocksLeft;
    private int count;

    ToneMask(FramePlan plan, BatchFft fft) {
        kernels = plan.kernels();
        tones = plan.tones();
        antennas = plan.antennas();
        holdBlocks = (int) Math.ceil(
                HOLD_SECONDS * plan.sampling().sampleRateHz() / plan.sampling().blockSamples());
        slots = plan.slots(fft, 0, plan.transmitters());
        levellers = new float[2 * slots.length];
        for (int k = 0; k < slots.length; k++) {
            double amplitude = plan.pilots(k / tones).amplitude(k % tones);
            levellers[k] = amplitude == 0 ? 0 : (float) (1 / Math.max(1, amplitude));
        }
        picked = new float[2 * plan.toneWidth()];
        valuePower = new float[plan.toneWidth()];
        power = new float[slots.length];
        typical = new float[plan.transmitters()];
        blocksLeft = new int[slots.length];
    }

    int count() {
        return count;
    }

    boolean masked(int tone) {
        return blocksLeft[tone] > 0;
    }

    /** Takes one Hann-windowed spectrum of the backscatter band a block. */
    void update(float[] spectrum, int lane, boolean first) {
        kernels.pickTones(spectrum, slots, lane, antennas, levellers, picked);
        kernels.scale(valuePower, first ? 0 : 1 - SMOOTHING);
        kernels.addPower(valuePower, picked, valuePower.length);
        // One antenna in one spectrum is too rough a measure to trust a lone peak.
        float peakRatio = first ? PEAK_RATIO * 4 : PEAK_RATIO;
        boolean found = false;
        for (int tx = 0; tx < typical.length; tx++) {
            found |= measureComb(tx) > peakRatio * typical[tx];
        }
        count = 0;
        for (int k = 0; k < power.length; k++) {
            boolean hit = found && power[k] > SKIRT_RATIO * typical[k / tones];
            blocksLeft[k] = hit ? holdBlocks : Math.max(0, blocksLeft[k] - 1);
            count += masked(k) ? 1 : 0;
        }
    }

    /** Sets the comb's powers and their geometric mean, and returns the largest. */
    private float measureComb(int tx) {
        long bits = 0; // A float's bits are close to linear in its logarithm.
        int used = 0;
        float peak = 0;
        for (int k = tx * tones; k < (tx + 1) * tones; k++) {
            float sum = 0;
            for (int m = 0; m < antennas; m++) {
                sum += valuePower[k * antennas + m];
            }
            power[k] = sum;
            bits += Float.floatToRawIntBits(sum);
            used += levellers[k] == 0 ? 0 : 1;
            peak = sum > peak ? sum : peak;
        }
        typical[tx] = Float.intBitsToFloat((int) (bits / used));
        return peak;
    }
}
