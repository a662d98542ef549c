package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/** Finds the packets that start in one hop, the clearest first, and removes each from the history's groups. */
final class HopSearch {
    /** Peaks that may fail in a row before the hop is given up. */
    private static final int PATIENCE = 6;

    private static final int HURRIED_PATIENCE = 2;

    private final Kernels kernels;
    private final Timing timing;
    private final FrameHistory history;
    private final JointFit fit;
    private final DecoderCounts counts;
    private final Subspace subspace;
    private final Beamformer beamformer;
    private final PreambleSearch search;
    private final Demodulator demodulator;
    private final Window window;

    /** Every frame that can still be searched; a cancellation's refit of earlier packets reaches into them. */
    private final Window reach;

    private final float[] innovation;
    private final float[] windowInnovation;
    private final float[] windowWaveform;
    private final float[] signature;
    private final SteadyCombs steady;
    private final Onsets onsetCounter;
    private int onsets;
    private long damagedFirst;
    private boolean leftDamaged;

    HopSearch(FramePlan plan, Timing timing, FrameHistory history, JointFit fit, DecoderCounts counts) {
        kernels = plan.kernels();
        this.timing = timing;
        this.history = history;
        this.fit = fit;
        this.counts = counts;
        subspace = new Subspace(plan, timing);
        beamformer = new Beamformer(kernels, subspace, timing.window());
        search = new PreambleSearch(kernels, timing);
        demodulator = new Demodulator(timing);
        steady = new SteadyCombs(plan, timing);
        onsetCounter = new Onsets(timing);
        window = new Window(timing.window());
        reach = new Window(timing.window() + timing.hop());
        innovation = new float[2 * reach.length];
        windowInnovation = new float[2 * window.length];
        windowWaveform = new float[2 * window.length];
        signature = new float[2 * plan.groupWidth()];
    }

    /**
     * Returns how many packets it found.
     *
     * @param hopStart the hop's first frame
     * @param earliestHopStart that of the earliest hop that may be searched from now on: this one or the one before
     */
    int run(long hopStart, long earliestHopStart, boolean hurried) {
        window.open(history, hopStart - timing.margin());
        steady.release();
        int found = search(earliestHopStart, hurried);
        if (!hurried && leftDamaged && steady.restrict(window, history, damagedFirst, timing.packetFrames())) {
            int counted = onsets;
            found += search(earliestHopStart, false);
            onsets = counted;
        }
        return found;
    }

    private int search(long earliestHopStart, boolean hurried) {
        leftDamaged = false;
        onsets = 0;
        subspace.find(window, history.noiseFloor(), hurried ? (subspace.capacity() + 1) / 2 : subspace.capacity());
        if (subspace.rank() == 0) {
            return 0;
        }
        onsets = onsetCounter.count(subspace, history.noiseFloor(), (int) (history.end() - window.first));
        survey();
        int found = 0;
        int failures = 0;
        while (!fit.full() && search.nextPeak()) {
            if (window.first + search.start() + timing.packetFrames() - timing.chipFrames() > history.end()) {
                continue; // Cut off by a gap. Such peaks are many and high, and must not use up the patience.
            }
            if (readPeak()) {
                cancel(earliestHopStart - timing.margin());
                survey();
                found++;
                failures = 0;
                leftDamaged = false;
            } else if (++failures == (hurried ? HURRIED_PATIENCE : PATIENCE)) {
                counts.shedRetries += hurried ? 1 : 0;
                break;
            }
        }
        return found;
    }

    private void survey() {
        search.scan(subspace);
        beamformer.invalidate();
    }

    /** How often the power rose in the last search's hop. */
    int onsets() {
        return onsets;
    }

    /** Whether the last search ended with a preamble in sight whose packet would not decode. */
    boolean leftDamaged() {
        return leftDamaged;
    }

    private boolean readPeak() {
        counts.candidates++;
        Demodulator.Result result = demodulator.read(window, beamformer, search.start(), search.turn());
        if (result == Demodulator.Result.NO_PREAMBLE) {
            return false;
        }
        if (result == Demodulator.Result.DAMAGED) {
            counts.preambleMatches++;
            counts.crcFailures++;
            damagedFirst = leftDamaged ? damagedFirst : window.first + search.start();
            leftDamaged = true;
            return false;
        }
        demodulator.describe(window, fit.next());
        if (fit.nextIsKnown()) {
            return false;
        }
        counts.preambleMatches++;
        return true;
    }

    private void cancel(long reachFirst) {
        Packet packet = fit.next();
        fit.add(history);
        int from = (int) (packet.first - window.first);
        int to = from + packet.length;
        copy(packet.waveform, 0, windowWaveform, from, packet.length);
        Arrays.fill(signature, 0);
        kernels.combine(signature, window.rows, windowWaveform, from, to);

        reach.open(history, reachFirst);
        fit.innovation(reachFirst, innovation);
        for (int t = 0; t < reach.length; t++) {
            float re = innovation[t];
            float im = innovation[reach.length + t];
            if (re != 0 || im != 0) {
                kernels.addScaled(reach.rows[t], signature, 0, signature.length / 2, -re, -im);
            }
        }
        steady.follow(window, history);
        copy(innovation, (int) (window.first - reachFirst), windowInnovation, 0, window.length);
        subspace.cancel(windowWaveform, from, to, windowInnovation);
    }

    private static void copy(float[] row, int from, float[] out, int at, int count) {
        System.arraycopy(row, from, out, at, count);
        System.arraycopy(row, row.length / 2 + from, out, out.length / 2 + at, count);
    }
}
