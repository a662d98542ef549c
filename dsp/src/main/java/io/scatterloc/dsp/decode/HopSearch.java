package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.framing.Keying;
import java.util.Arrays;

/** Finds the packets that start in one hop, the clearest first, and removes them from the history's groups. */
final class HopSearch {
    /** Peaks that may fail in a row before the hop is given up. */
    private static final int PATIENCE = 6;

    private static final int HURRIED_PATIENCE = 2;

    /** A wide search that finds nothing is followed by this many hops without one, which holds its cost near 1%. */
    private static final int WIDE_SEARCH_REST_HOPS = 32;

    /** The credit lets four wide searches fail in a row before the first rest. */
    private static final int MOST_CREDIT_HOPS = 4 * WIDE_SEARCH_REST_HOPS;

    /** Peaks within this share of the highest are read side by side, before any of them is cancelled. */
    private static final float ROUND_SHARE = 0.7f;

    private static final int MOST_READINGS = 12;

    private final Timing timing;
    private final int patience;
    private final FrameHistory history;
    private final JointFit fit;
    private final DecoderCounts counts;
    private final Crew crew;
    private final Subspace subspace;
    private final SeriesGram gram;
    private final PreambleSearch search;

    /** This search looks for tags whose clocks lie outside the site's tolerances, in hops that hold unread signal. */
    private final PreambleSearch wideSearch;

    private final Demodulator[] demodulators;
    private final Reading[] readings = new Reading[MOST_READINGS];
    private final Crew.Work read = this::read;
    private final Window window;
    private final Cancellation cancellation;
    private final SteadyCombs steady;
    private final Onsets onsetCounter;
    private int creditHops = MOST_CREDIT_HOPS;
    private int onsets;
    private long damagedFirst;
    private boolean leftDamaged;

    HopSearch(FramePlan plan, Timing timing, FrameHistory history, JointFit fit, DecoderCounts counts, Crew crew) {
        Kernels kernels = plan.kernels();
        this.timing = timing;
        this.history = history;
        this.fit = fit;
        this.counts = counts;
        this.crew = crew;
        // An on-off preamble scores half of what a BPSK one does, so more false peaks stand above it.
        patience = timing.layout().keying() == Keying.OOK ? 2 * PATIENCE : PATIENCE;
        subspace = new Subspace(plan, timing);
        gram = new SeriesGram(kernels, subspace, crew);
        ClockSpan span = ClockSpan.configured(timing, plan.site().clocks());
        search = new PreambleSearch(kernels, timing, span, gram, crew);
        wideSearch = new PreambleSearch(kernels, timing, span.widened(timing), gram, crew);
        demodulators = new Demodulator[crew.members()];
        Arrays.setAll(
                demodulators,
                member -> new Demodulator(
                        kernels, timing, new Beamformer(kernels, subspace, gram), new CancelledSpan(kernels, fit)));
        Arrays.setAll(readings, i -> new Reading(plan, timing, span));
        steady = new SteadyCombs(plan, timing);
        onsetCounter = new Onsets(timing);
        window = new Window(timing.window());
        cancellation = new Cancellation(plan, history, fit, subspace, window, crew);
    }

    /**
     * Returns how many packets it found.
     *
     * @param hopStart the hop's first frame
     * @param earliestHopStart that of the earliest hop that may be searched from now on: this one or the one before
     */
    int run(long hopStart, long earliestHopStart, boolean hurried) {
        window.open(history, hopStart - timing.margin());
        cancellation.begin(earliestHopStart - timing.margin());
        int found = search(hurried);
        if (!hurried && leftDamaged && steady.restrict(window, history, damagedFirst, timing.packetFrames())) {
            int counted = onsets;
            found += search(false);
            onsets = counted;
        }
        return found;
    }

    private int search(boolean hurried) {
        leftDamaged = false;
        onsets = 0;
        subspace.find(window, history.noiseFloor(), hurried ? (subspace.capacity() + 1) / 2 : subspace.capacity());
        if (subspace.rank() == 0) {
            return 0;
        }
        onsets = onsetCounter.count(subspace, history.noiseFloor(), (int) (history.end() - window.first));
        int found = readPeaks(search, hurried);
        found += hurried ? 0 : searchWide();
        cancellation.finish();
        return found;
    }

    private int searchWide() {
        creditHops = Math.min(MOST_CREDIT_HOPS, creditHops + 1);
        int from = timing.margin();
        if (creditHops < WIDE_SEARCH_REST_HOPS
                || !subspace.holdsSignal(window, from, from + timing.hop(), history.noiseFloor())) {
            return 0;
        }
        long outside = counts.clocks().packetsOutside();
        int found = readPeaks(wideSearch, false);
        // A search that finds a tag outside the tolerances pays for itself, and for one more that finds none.
        creditHops += counts.clocks().packetsOutside() > outside ? WIDE_SEARCH_REST_HOPS : -WIDE_SEARCH_REST_HOPS;
        return found;
    }

    /** Reads the peaks in rounds. A round's packets are cancelled together, and the hop is then scanned again. */
    private int readPeaks(PreambleSearch peaks, boolean hurried) {
        int mostFailures = hurried ? HURRIED_PATIENCE : patience;
        int found = 0;
        int failures = 0;
        while (!fit.full() && failures < mostFailures) {
            if (failures == 0) {
                gram.measure();
                peaks.scan();
            }
            int count =
                    takePeaks(peaks, failures == 0 ? MOST_READINGS : Math.min(MOST_READINGS, mostFailures - failures));
            if (count == 0) {
                return found;
            }
            crew.share(count, read);
            int decoded = 0;
            for (int i = 0; i < count && !fit.full(); i++) {
                decoded += accept(readings[i]) ? 1 : 0;
            }
            found += decoded;
            failures = decoded > 0 ? 0 : failures + count;
            leftDamaged &= decoded == 0;
        }
        counts.shedRetries += hurried && failures >= mostFailures ? 1 : 0;
        return found;
    }

    private int takePeaks(PreambleSearch peaks, int most) {
        double shortestFrames = (timing.layout().chips() - 1)
                * timing.chipFrames(0, peaks.span().rateError());
        int count = 0;
        float least = 0;
        while (count < most) {
            float score = peaks.takePeak(least, readings[count]);
            if (score == 0) {
                break;
            }
            // Peaks that a gap has cut off are many and high, and must not use up the patience.
            if (window.first + readings[count].start + shortestFrames <= history.end()) {
                least = Math.max(least, ROUND_SHARE * score);
                count++;
            }
        }
        return count;
    }

    private void read(int index, int member) {
        demodulators[member].read(window, readings[index]);
    }

    /** How often the power rose in the last search's hop. */
    int onsets() {
        return onsets;
    }

    /** Whether the last search ended with a preamble in sight whose packet would not decode. */
    boolean leftDamaged() {
        return leftDamaged;
    }

    /** Counts a reading, and cancels it if it is a new packet. */
    private boolean accept(Reading reading) {
        counts.candidates++;
        if (reading.result == Demodulator.Result.DAMAGED) {
            counts.preambleMatches++;
            counts.crcFailures++;
            damagedFirst = leftDamaged ? damagedFirst : window.first + reading.start;
            leftDamaged = true;
        }
        if (reading.result != Demodulator.Result.DECODED || fit.knows(reading.packet)) {
            return false;
        }
        counts.preambleMatches++;
        counts.clocks().note(reading.shiftPpm, reading.bitPpm);
        reading.packet = fit.add(reading.packet);
        cancellation.cancelLast();
        return true;
    }
}
