package io.scatterloc.dsp.decode;

/**
 * Counts the bursts that begin in a hop, by their power alone, so that it works when the packet format is wrong. A burst
 * that does not double what is already on the air is missed.
 */
final class Onsets {
    /** The power after a frame is compared with that before it, over this many frames each. */
    private static final int SPAN = 24;

    /** By how many standard deviations of the noise it must rise. */
    private static final double SIGMAS = 8;

    private final Timing timing;

    /** The energy of the window's frames before each one. */
    private final float[] sums;

    Onsets(Timing timing) {
        this.timing = timing;
        sums = new float[timing.window() + 1];
    }

    /** The frames that are tried as onsets lie a span into the hop, since the window holds little before it. */
    int count(Subspace subspace, float noisePower, int framesHeld) {
        int length = timing.window();
        int end = Math.min(Math.min(length, framesHeld), timing.hop() + 2 * SPAN);
        for (int t = 0; t < end; t++) {
            sums[t + 1] = 0;
        }
        for (int i = 0; i < subspace.rank(); i++) {
            float[] series = subspace.series()[i];
            for (int t = 0; t < end; t++) {
                sums[t + 1] += series[t] * series[t] + series[length + t] * series[length + t];
            }
        }
        for (int t = 0; t < end; t++) {
            sums[t + 1] += sums[t];
        }
        double least = SIGMAS * noisePower * Math.sqrt(2.0 * SPAN * subspace.rank());
        int onsets = 0;
        boolean rising = true; // A rise that is under way at the first frame belongs to the hop before.
        for (int t = SPAN; t + SPAN <= end; t++) {
            float before = sums[t] - sums[t - SPAN];
            float rise = sums[t + SPAN] - sums[t] - before;
            boolean high = rise > Math.max(least, before);
            onsets += high && !rising ? 1 : 0;
            rising = high || (rising && rise > least / 2 + before / 4);
        }
        return onsets;
    }
}
