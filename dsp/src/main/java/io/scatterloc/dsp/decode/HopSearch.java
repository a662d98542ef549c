package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/** Finds the packets that start in one hop, the clearest first, and removes each from the history's groups. */
final class HopSearch {
    /** Peaks that may fail in a row before the hop is given up. */
    private static final int PATIENCE = 6;

    private static final int HURRIED_PATIENCE = 2;

    /** A wide search that finds nothing is followed by this many hops without one, which holds its cost near 1%. */
    private static final int WIDE_SEARCH_REST_HOPS = 32;

    /** The credit lets four wide searches fail in a row before the first rest. */
    private static final int MOST_CREDIT_HOPS = 4 * WIDE_SEARCH_REST_HOPS;

    private final Kernels kernels;
    private final Timing timing;
    private final int patience;
    private final FrameHistory history;
    private final JointFit fit;
    private final DecoderCounts counts;
    private final Subspace subspace;
    private final Beamformer beamformer;
    private final PreambleSearch search;

    /** This search looks for tags whose clocks lie outside the site's tolerances, in hops that hold unread signal. */
    private final PreambleSearch wideSearch;

    private final CancelledSpan cancelled;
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
    private int creditHops = MOST_CREDIT_HOPS;
    private int onsets;
    private long damagedFirst;
    private boolean leftDamaged;

    HopSearch(FramePlan plan, Timing timing, FrameHistory history, JointFit fit, DecoderCounts counts) {
        kernels = plan.kernels();
        this.timing = timing;
        this.history = history;
        this.fit = fit;
        this.counts = counts;
        // An on-off preamble scores half of what a BPSK one does, so more false peaks stand above it.
        patience = timing.layout().keying() == Keying.OOK ? 2 * PATIENCE : PATIENCE;
        subspace = new Subspace(plan, timing);
        beamformer = new Beamformer(kernels, subspace, timing.window());
        ClockSpan span = ClockSpan.configured(timing, plan.site().clocks());
        search = new PreambleSearch(kernels, timing, span);
        wideSearch = new PreambleSearch(kernels, timing, span.widened(timing));
        cancelled = new CancelledSpan(kernels, fit, timing.window());
        demodulator = new Demodulator(timing, cancelled);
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
        cancelled.open(window);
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
        int found = readPeaks(search, earliestHopStart, hurried);
        return hurried ? found : found + searchWide(earliestHopStart);
    }

    private int searchWide(long earliestHopStart) {
        creditHops = Math.min(MOST_CREDIT_HOPS, creditHops + 1);
        int from = timing.margin();
        if (creditHops < WIDE_SEARCH_REST_HOPS
                || !subspace.holdsSignal(window, from, from + timing.hop(), history.noiseFloor())) {
            return 0;
        }
        long outside = counts.clocks().packetsOutside();
        int found = readPeaks(wideSearch, earliestHopStart, false);
        // A search that finds a tag outside the tolerances pays for itself, and for one more that finds none.
        creditHops += counts.clocks().packetsOutside() > outside ? WIDE_SEARCH_REST_HOPS : -WIDE_SEARCH_REST_HOPS;
        return found;
    }

    private int readPeaks(PreambleSearch peaks, long earliestHopStart, boolean hurried) {
        survey(peaks);
        double shortestFrames = (timing.layout().chips() - 1)
                * timing.chipFrames(0, peaks.span().rateError());
        int found = 0;
        int failures = 0;
        while (!fit.full() && peaks.nextPeak()) {
            if (window.first + peaks.start() + shortestFrames > history.end()) {
                continue; // A gap has cut it off. Such peaks are many and high, and must not use up the patience.
            }
            if (readPeak(peaks)) {
                cancel(earliestHopStart - timing.margin());
                survey(peaks);
                found++;
                failures = 0;
                leftDamaged = false;
            } else if (++failures == (hurried ? HURRIED_PATIENCE : patience)) {
                counts.shedRetries += hurried ? 1 : 0;
                break;
            }
        }
        return found;
    }

    private void survey(PreambleSearch peaks) {
        peaks.scan(subspace);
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

    private boolean readPeak(PreambleSearch peak) {
        counts.candidates++;
        Demodulator.Result result = demodulator.read(window, beamformer, peak);
        if (result == Demodulator.Result.NO_PREAMBLE) {
            return false;
        }
        if (result == Demodulator.Result.DAMAGED) {
            counts.preambleMatches++;
            counts.crcFailures++;
            damagedFirst = leftDamaged ? damagedFirst : window.first + peak.start();
            leftDamaged = true;
            return false;
        }
        demodulator.describe(window, fit.next());
        if (fit.nextIsKnown()) {
            return false;
        }
        counts.preambleMatches++;
        demodulator.noteClocks(counts.clocks());
        return true;
    }

    private void cancel(long reachFirst) {
        Packet packet = fit.next();
        fit.add(history);
        int from = (int) (packet.first - window.first);
        int to = from + packet.length;
        Rows.copy(packet.waveform, 0, windowWaveform, from, packet.length);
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
        Rows.copy(innovation, (int) (window.first - reachFirst), windowInnovation, 0, window.length);
        subspace.cancel(windowWaveform, from, to, windowInnovation);
    }
}
