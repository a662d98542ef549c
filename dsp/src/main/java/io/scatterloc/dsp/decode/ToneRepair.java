package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.EdgeExtension;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.cfr.ToneWeighting;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.linear.HermitianSolver;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the tones of a response that are unused or were masked, from their nearest good neighbours. The estimators need an even
 * comb, and a hole in it would raise their sidelobes. The weights are Wiener's, for delays spread evenly about zero.
 * Unequal pilots are first taken out by a {@link ToneWeighting}, and a lost edge is left to an {@link EdgeExtension}.
 */
final class ToneRepair {
    private static final int NEIGHBOURS = 8;

    /** The width of the assumed delay spread, as a share of the unambiguous delay. */
    private static final double SPREAD = 0.3;

    private static final double NOISE_TO_SIGNAL = 0.01;

    /** A run of pilots under this amplitude, −15 dB, at an edge of the band is as good as lost. */
    private static final double FAINT = 0.18;

    private final FramePlan plan;
    private final EdgeExtension edges;
    private final boolean[] missing;
    private final double[] correlation;
    private final int[] neighbours = new int[NEIGHBOURS];
    private final double[] rowRe = new double[NEIGHBOURS];
    private final double[] rowIm = new double[NEIGHBOURS];
    private final HermitianSolver solver = new HermitianSolver(NEIGHBOURS);

    private final double carrierSlopeRadians;

    /** For each transmitter; null if its pilots are equal. */
    private final @Nullable ToneWeighting[] carrierWeightings;

    private final @Nullable ToneWeighting[] backscatterWeightings;

    ToneRepair(FramePlan plan) {
        this.plan = plan;
        int tones = plan.tones();
        edges = new EdgeExtension(tones, plan.antennas());
        missing = new boolean[tones];
        carrierSlopeRadians = plan.carrierSlopeRadians();
        carrierWeightings = new ToneWeighting[plan.transmitters()];
        backscatterWeightings = new ToneWeighting[plan.transmitters()];
        double spread = Math.min(1, Math.max(SPREAD, plan.delaySpread()));
        for (int tx = 0; tx < plan.transmitters(); tx++) {
            if (!plan.pilots(tx).equal()) {
                carrierWeightings[tx] =
                        new ToneWeighting(plan.pilots(tx), tones, plan.antennas(), spread, carrierSlopeRadians);
                backscatterWeightings[tx] = new ToneWeighting(plan.pilots(tx), tones, plan.antennas(), spread, 0);
            }
        }
        correlation = new double[tones];
        Arrays.setAll(
                correlation,
                lag -> lag == 0 ? 1 + NOISE_TO_SIGNAL : Math.sin(Math.PI * SPREAD * lag) / (Math.PI * SPREAD * lag));
    }

    void repairCarrier(int tx, Snapshots response, boolean[] unused) {
        repair(response, unused, carrierWeightings[tx], carrierSlopeRadians);
        extendEdges(tx, response, unused);
    }

    void repairBackscatter(int tx, Snapshots response, boolean[] masked) {
        repair(response, masked, backscatterWeightings[tx], 0);
        extendEdges(tx, response, masked);
    }

    private void extendEdges(int tx, Snapshots response, boolean[] masked) {
        for (int n = 0; n < missing.length; n++) {
            missing[n] = masked[n] || plan.pilots(tx).amplitude(n) < FAINT;
        }
        edges.apply(response, missing);
    }

    /** Takes the delay that the response is centred on, as a phase step from tone to tone. */
    private void repair(Snapshots response, boolean[] masked, @Nullable ToneWeighting weighting, double slopeRadians) {
        if (weighting != null) {
            weighting.apply(response, masked);
        }
        for (int tone = 0; tone < masked.length && response.count() > 0; tone++) {
            if (masked[tone]) {
                int count = weigh(tone, masked);
                for (int j = 0; j < count; j++) {
                    rowRe[j] = solver.re[j] * Math.cos(slopeRadians * (tone - neighbours[j]));
                    rowIm[j] = solver.re[j] * Math.sin(slopeRadians * (tone - neighbours[j]));
                }
                for (int k = 0; k < response.count(); k++) {
                    fill(response.row(k), tone, count, response.antennas());
                }
            }
        }
    }

    private int weigh(int tone, boolean[] masked) {
        int count = 0;
        solver.clear();
        Arrays.fill(rowIm, 0);
        for (int step = 1; step < 2 * masked.length && count < NEIGHBOURS; step++) {
            int other = tone + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
            if (other >= 0 && other < masked.length && !masked[other]) {
                neighbours[count] = other;
                for (int j = 0; j <= count; j++) {
                    rowRe[j] = correlation[Math.abs(other - neighbours[j])];
                }
                solver.append(rowRe, rowIm);
                solver.re[count] = correlation[Math.abs(other - tone)];
                solver.im[count++] = 0;
            }
        }
        solver.solve();
        return count;
    }

    private void fill(float[] row, int tone, int count, int antennas) {
        int half = row.length / 2;
        for (int m = 0; m < antennas; m++) {
            double re = 0;
            double im = 0;
            for (int j = 0; j < count; j++) {
                int at = neighbours[j] * antennas + m;
                re += rowRe[j] * row[at] - rowIm[j] * row[half + at];
                im += rowRe[j] * row[half + at] + rowIm[j] * row[at];
            }
            row[tone * antennas + m] = (float) re;
            row[half + tone * antennas + m] = (float) im;
        }
    }
}
