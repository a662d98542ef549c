package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.frontend.Stride;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * The last few packet lengths of frames, numbered from the last gap. Frames hit by a wideband burst are scaled down to
 * the usual noise level as they come in, and every fit carries that gain; a frame that does not exist has gain 0.
 */
final class FrameHistory {
    /** The noise floor moves by this ratio each frame toward the probe, and so settles on its median. */
    private static final float FLOOR_STEP = 1.001f;

    /** A strong tag leaks into the probe too, but by far less than this share of its power in the groups. */
    private static final float TAG_LEAKAGE = 0.05f;

    /** Noise fills a frame if it explains this share of the groups' power. The edges of bits explain less. */
    private static final float LEAST_BURST_SHARE = 0.4f;

    /** An empirical bound on the frames in a row that the edges of colliding packets disturb. */
    private static final int MOST_EDGE_FRAMES = 7;

    /** Frames over which the floor starts out as a plain mean. */
    private static final int SETTLING_FRAMES = 32;

    private final Kernels kernels;
    private final DecoderCounts counts;
    private final int strideFrames;
    private final int groupWidth;
    private final float burstRatio;
    private final Stride[] strides;
    private final float[] gains;
    private final float[] silence;
    private long end;
    private float noiseFloor;
    private int settled;
    private long burstLength;
    private long filledLength;
    private long burstCounted;

    FrameHistory(FramePlan plan, int frames, DecoderCounts counts) {
        this.counts = counts;
        kernels = plan.kernels();
        strideFrames = plan.sampling().framesPerStride();
        groupWidth = plan.groupWidth();
        // The probe averages K = transmitters · antennas noise powers, so it scatters by 1 / √K of its mean. A burst
        // must exceed twice the floor by eight such standard deviations. Both numbers are empirical margins.
        burstRatio = 2 + 8 / (float) Math.sqrt((double) plan.transmitters() * plan.antennas());
        strides = new Stride[frames / strideFrames + 2];
        Arrays.setAll(strides, i -> new Stride(plan));
        gains = new float[strides.length * strideFrames];
        silence = new float[2 * groupWidth];
    }

    void clear() {
        end = 0;
        settled = 0;
    }

    /** The number of the next frame to come. */
    long end() {
        return end;
    }

    /** Noise power in one value of a frame, in tones and groups alike. */
    float noiseFloor() {
        return noiseFloor;
    }

    void take(FrameBlock block, int index) {
        int slot = slot(end);
        Stride stride = block.exchange(index, strides[slot]);
        strides[slot] = stride;
        for (int f = 0; f < stride.frames(); f++) {
            float gain = weigh(stride, f);
            gains[slot * strideFrames + f] = gain;
            if (gain > 0 && gain < 1) {
                countBurstFrame(stride.noisePower(f) * groupWidth > LEAST_BURST_SHARE * energyAround(stride, f));
            } else {
                burstLength = 0;
                filledLength = 0;
                burstCounted = 0;
            }
        }
        end += stride.frames();
    }

    /**
     * The edges of strong packets and of their bits are weighted down too, for a frame or a few. So a run of such
     * frames counts as a burst only once it is long, or noise has filled two of its frames in a row.
     */
    private void countBurstFrame(boolean filled) {
        burstLength++;
        filledLength = filled ? filledLength + 1 : 0;
        if (burstCounted > 0 || filledLength >= 2 || burstLength > MOST_EDGE_FRAMES) {
            counts.burstFrames += burstLength - burstCounted;
            burstCounted = burstLength;
        }
    }

    private float weigh(Stride stride, int frame) {
        float noise = stride.noisePower(frame);
        if (noise == 0) {
            return 0;
        }
        if (settled < SETTLING_FRAMES) {
            noiseFloor += (noise - noiseFloor) / ++settled;
            return 1;
        }
        if (noise * burstRatio * burstRatio < noiseFloor) {
            noiseFloor *= 0.95f; // It settled during a burst, or an interferer has gone: come down quickly.
        }
        noiseFloor *= noise > noiseFloor ? FLOOR_STEP : 1 / FLOOR_STEP;
        if (noise < burstRatio * noiseFloor || noise * groupWidth < TAG_LEAKAGE * energyAround(stride, frame)) {
            return 1;
        }

        float gain = (float) Math.sqrt(noiseFloor / noise);
        kernels.scale(stride.groups(frame), gain);
        return gain;
    }

    /** A bit's edge in the middle of a frame leaks the most while it cancels the frame's own energy, so look beside it. */
    private float energyAround(Stride stride, int frame) {
        float most = 0;
        for (int f = Math.max(0, frame - 1); f < Math.min(stride.frames(), frame + 2); f++) {
            most = Math.max(most, stride.groupEnergy(f));
        }
        return most;
    }

    /** The stride of a frame that is held. */
    Stride stride(long frame) {
        return strides[slot(frame)];
    }

    /** A held frame's tones, as received: without its gain, and with no packet removed. */
    float[] tones(long frame) {
        return stride(frame).tones((int) (frame % strideFrames));
    }

    /** A held frame's groups, with its gain, and with the decoded packets removed. */
    float[] groups(long frame) {
        return stride(frame).groups((int) (frame % strideFrames));
    }

    /** Fills in a window. Frames that are not held share one row of zeros, which must not be written. */
    void list(Window window) {
        long first = window.first;
        int count = window.length;
        float[][] groups = window.rows;
        int from = (int) Math.min(count, Math.max(0, -first));
        int to = (int) Math.max(from, Math.min(count, end - first));
        Arrays.fill(groups, 0, from, silence);
        Arrays.fill(groups, to, count, silence);
        Arrays.fill(window.gains, 0);
        Arrays.fill(window.receivedEnergy, 0);
        int slot = slot(first + from);
        int within = (int) ((first + from) % strideFrames);
        for (int t = from; t < to; t++) {
            groups[t] = strides[slot].groups(within);
            float gain = gains[slot * strideFrames + within];
            window.gains[t] = gain;
            window.receivedEnergy[t] = strides[slot].groupEnergy(within) * gain * gain;
            window.tapered[t] = strides[slot].tapered();
            if (++within == strideFrames) {
                within = 0;
                slot = (slot + 1) % strides.length;
            }
        }
    }

    private int slot(long frame) {
        return Math.floorMod(frame / strideFrames, strides.length);
    }
}
