package io.scatterloc.tools.measurement;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.formats.npy.CfrLayout;
import io.scatterloc.model.site.AntennaArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;

/**
 * Looks for signs that an array of channel responses has another layout than the one it is read in. A real channel
 * changes smoothly from one subcarrier to the next, and its phase falls with frequency.
 */
public final class ResponseCheck {
    /** Fading is smooth, so a step in power of this ratio between neighbours is the edge of a band. */
    private static final double STEP = 8;

    private final CfrLayout layout;
    private final int snapshots;
    private final int tones;
    private final int antennas;
    private final boolean evenLine;
    private final double[] power;

    /** For each subcarrier, the power that its lower neighbour does not predict. The first follows the last. */
    private final double[] surprise;

    /** The subcarriers whose value differs between snapshots, and those where it differs between antennas. */
    private final BitSet changing = new BitSet();

    private final BitSet differing = new BitSet();
    private final Smoothness alongSnapshots = new Smoothness();
    private final Smoothness alongTones = new Smoothness();
    private final Smoothness alongAntennas = new Smoothness();
    private long observations;
    private long early;

    /** The correlation of neighbours along one axis, relative to their power, from this many pairs. */
    private record Lag(double re, double im, int pairs) {
        double turns() {
            return -Math.atan2(im, re) / (2 * Math.PI);
        }

        double coherence() {
            return Math.hypot(re, im);
        }

        /** Three standard deviations of {@link #turns()}. */
        double doubtTurns() {
            return 3 * Math.max(0, 1 - coherence()) / (coherence() * Math.sqrt(pairs) * 2 * Math.PI);
        }
    }

    /** Sums over the observations, for one axis. */
    private static final class Smoothness {
        private double coherence;
        private double turns;

        void add(Lag lag) {
            coherence += lag.coherence();
            turns += Math.abs(lag.turns());
        }
    }

    public ResponseCheck(CfrLayout layout, int snapshots, int tones, AntennaArray array) {
        this.layout = layout;
        this.snapshots = snapshots;
        this.tones = tones;
        antennas = array.elements();
        evenLine = array.isEvenLine();
        power = new double[tones];
        surprise = new double[tones];
    }

    /** Adds an observation whose delay is counted from zero. */
    public void add(Snapshots band) {
        add(band, 0, 0.1 / tones);
    }

    /** Adds an observation whose delay is counted from a carrier's, which has echoes of its own. */
    public void add(Snapshots band, Snapshots carrier) {
        add(band, lag(carrier, 0, 1, 0).turns(), 0.5 / tones);
    }

    private void add(Snapshots band, double originTurns, double marginTurns) {
        Lag lag = lag(band, 0, 1, 0);
        if (!(lag.coherence() > 0)) {
            return;
        }
        observations++;
        alongTones.add(lag);
        alongSnapshots.add(lag(band, 1, 0, 0));
        alongAntennas.add(lag(band, 0, 0, 1));
        double turns = Math.IEEEremainder(lag.turns() - originTurns, 1);
        early += turns < -marginTurns - lag.doubtTurns() && turns > -0.4 ? 1 : 0;
        double cos = lag.re / lag.coherence();
        double sin = lag.im / lag.coherence();
        int width = band.width();
        float[] first = band.row(0);
        for (int k = 0; k < band.count(); k++) {
            float[] x = band.row(k);
            for (int i = 0; i < width; i++) {
                int tone = i / antennas;
                int below = (i + width - antennas) % width;
                double re = x[i] - (cos * x[below] - sin * x[width + below]);
                double im = x[width + i] - (sin * x[below] + cos * x[width + below]);
                surprise[tone] += re * re + im * im;
                power[tone] += x[i] * x[i] + x[width + i] * x[width + i];
                if (x[i] != first[i] || x[width + i] != first[width + i]) {
                    changing.set(tone);
                }
                if (x[i] != x[tone * antennas] || x[width + i] != x[width + tone * antennas]) {
                    differing.set(tone);
                }
            }
        }
    }

    /** Says what was seen, and which option reads it. Each fault hides those that are tested after it. */
    public List<String> findings(boolean axesStated) {
        List<String> findings = new ArrayList<>();
        if (observations == 0) {
            return findings;
        }
        BitSet junk = junk();
        if (!axesStated && (shapeIsOdd() || (junk.isEmpty() && anotherAxisIsSmoother()))) {
            findings.add("the axes seem to be in another order: read as " + snapshots + " snapshots, " + tones
                    + " subcarriers and " + antennas + " antennas, it does not look like a channel."
                    + " Name the file's axes with --axes");
            return findings;
        }
        if (!junk.isEmpty()) {
            findings.add("subcarriers " + spans(junk) + " are constant, or far stronger than the rest, as unused ones"
                    + " with junk in them are. Leave them out with --unused " + spans(junk));
        }
        boolean gap = hasGapInTheMiddle(junk);
        if (gap || (junk.isEmpty() && jumpsInTheMiddle())) {
            findings.add((gap ? "the empty subcarriers are in the middle" : "the response jumps in the middle")
                    + " of the band, as in FFT order. " + (layout.fftOrder() ? "Leave out" : "Read it with")
                    + " --fft-order");
        }
        if (junk.isEmpty() && early >= 0.8 * observations) {
            findings.add("the path lies before zero delay in " + early + " of " + observations + " observations."
                    + " If I and Q are exchanged or conjugated, " + (layout.swapIq() ? "leave out" : "read it with")
                    + " --swap-iq. Otherwise the subcarriers descend, or the delay has an offset");
        }
        return findings;
    }

    private boolean shapeIsOdd() {
        return (tones <= 16 && antennas > tones) || (tones <= 8 && snapshots > tones) || tones <= 4;
    }

    /** Snapshots are alike but for a phase, which is random or constant. Subcarriers and an even line's antennas turn steadily. */
    private boolean anotherAxisIsSmoother() {
        boolean snapshotsTurn =
                alongSnapshots.coherence > 0.6 * observations && alongSnapshots.turns > 0.002 * observations;
        return snapshotsTurn
                && ((snapshots > 2 && isLikeSnapshots(alongTones))
                        || (evenLine && antennas > Math.max(4, snapshots) && isLikeSnapshots(alongAntennas)));
    }

    private boolean isLikeSnapshots(Smoothness axis) {
        return axis.coherence < 0.7 * alongSnapshots.coherence
                || (axis.turns < 0.001 * observations && axis.turns < 0.05 * alongSnapshots.turns);
    }

    /** The subcarriers that never change although most do, and the runs that stand steeply above the rest. */
    private BitSet junk() {
        double usual = median(power);
        BitSet junk = new BitSet();
        BitSet strong = new BitSet();
        for (int n = 0; n < tones; n++) {
            boolean constant = (!changing.get(n) && changing.cardinality() > tones / 2)
                    || (snapshots == 1 && !differing.get(n) && differing.cardinality() > 0.6 * tones && antennas > 2);
            junk.set(n, constant && power[n] > 0.01 * usual);
            strong.set(n, usual > 0 && power[n] > chance() * usual);
        }
        for (int from = strong.nextSetBit(0); from >= 0; from = strong.nextSetBit(strong.nextClearBit(from))) {
            int to = strong.nextClearBit(from);
            if ((from == 0 || power[from] > STEP / 2 * power[from - 1])
                    && (to == tones || power[to - 1] > STEP / 2 * power[to])) {
                junk.set(from, to);
            }
        }
        return junk;
    }

    /** In ascending order the guard bands lie at the ends, and only a few subcarriers at the centre are empty. */
    private boolean hasGapInTheMiddle(BitSet junk) {
        double usual = median(power);
        BitSet empty = (BitSet) junk.clone();
        for (int n = 0; n < tones; n++) {
            empty.set(n, empty.get(n) || power[n] < usual / STEP || power[n] == 0);
        }
        int from = empty.previousClearBit(tones / 2) + 1;
        int to = empty.nextClearBit(tones / 2);
        if (to - from < (empty.get(0) ? 2 : 6) || from == 0 || to >= tones) {
            return false;
        }
        boolean guardsAtTheEnds = empty.get(0) && empty.get(1) && empty.get(tones - 1) && empty.get(tones - 2);
        return (!guardsAtTheEnds || to - from > 2 * empty.nextClearBit(0))
                && (junk.get(from) || power[from - 1] > STEP * power[from])
                && (junk.get(to - 1) || power[to] > STEP * power[to - 1]);
    }

    /** In FFT order the band's two ends meet in the middle, and the last subcarrier is the first one's neighbour. */
    private boolean jumpsInTheMiddle() {
        int middle = (tones + 1) / 2;
        double usual = median(power);
        return tones >= 8
                && Math.min(power[middle], power[middle - 1]) > usual / STEP
                && power[tones - 1] > usual / STEP
                && surprise[middle] > Math.max(chance() * median(surprise), 0.1 * usual)
                && (surprise[middle] > 4 * surprise[0] || power[0] < 1e-3 * usual);
    }

    /** The ratio to the median that a mean of this many noisy powers does not reach by chance. */
    private double chance() {
        return 3 + 17 / Math.sqrt((double) observations * snapshots * antennas);
    }

    /** Lists subcarriers as {@code --unused} takes them, with those that it has already. */
    private String spans(BitSet ascending) {
        BitSet set = new BitSet();
        ascending.stream().forEach(tone -> set.set(layout.inFile(tone, tones)));
        layout.unused().forEach(set::set);
        StringJoiner spans = new StringJoiner(",");
        for (int from = set.nextSetBit(0); from >= 0; from = set.nextSetBit(set.nextClearBit(from))) {
            int last = set.nextClearBit(from) - 1;
            spans.add(last == from ? String.valueOf(from) : from + "-" + last);
        }
        return spans.toString();
    }

    /** Correlates each value with the one that lies so many snapshots, subcarriers and antennas before it. */
    private Lag lag(Snapshots band, int bySnapshots, int byTones, int byAntennas) {
        int width = band.width();
        int step = byTones * antennas + byAntennas;
        double re = 0;
        double im = 0;
        double energy = 0;
        int pairs = 0;
        for (int k = bySnapshots; k < band.count(); k++) {
            float[] x = band.row(k);
            float[] y = band.row(k - bySnapshots);
            for (int i = step; i < width; i++) {
                if (i % antennas >= byAntennas) {
                    int j = i - step;
                    re += x[i] * y[j] + x[width + i] * y[width + j];
                    im += x[width + i] * y[j] - x[i] * y[width + j];
                    energy += x[i] * x[i] + x[width + i] * x[width + i] + y[j] * y[j] + y[width + j] * y[width + j];
                    pairs++;
                }
            }
        }
        return energy > 0 ? new Lag(2 * re / energy, 2 * im / energy, pairs) : new Lag(0, 0, 0);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
