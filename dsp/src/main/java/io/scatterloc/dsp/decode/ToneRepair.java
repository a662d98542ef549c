package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.linear.HermitianSolver;
import java.util.Arrays;

/**
 * Fills in the tones of a response that were masked, from their nearest good neighbours. The estimators need an even
 * comb, and a hole in it would raise their sidelobes. The weights are Wiener's, for delays spread evenly about zero.
 */
final class ToneRepair {
    private static final int NEIGHBOURS = 8;

    /** The width of the assumed delay spread, as a share of the unambiguous delay. */
    private static final double SPREAD = 0.3;

    private static final double NOISE_TO_SIGNAL = 0.01;

    private final double[] correlation;
    private final int[] neighbours = new int[NEIGHBOURS];
    private final double[] rowRe = new double[NEIGHBOURS];
    private final double[] rowIm = new double[NEIGHBOURS];
    private final HermitianSolver solver = new HermitianSolver(NEIGHBOURS);

    ToneRepair(int tones) {
        correlation = new double[tones];
        Arrays.setAll(
                correlation,
                lag -> lag == 0 ? 1 + NOISE_TO_SIGNAL : Math.sin(Math.PI * SPREAD * lag) / (Math.PI * SPREAD * lag));
    }

    void repair(Snapshots response, boolean[] masked) {
        for (int tone = 0; tone < masked.length; tone++) {
            if (masked[tone]) {
                int count = weigh(tone, masked);
                for (int k = 0; k < response.count(); k++) {
                    fill(response.row(k), tone, count, response.antennas());
                }
            }
        }
    }

    private int weigh(int tone, boolean[] masked) {
        int count = 0;
        solver.clear();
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
        for (int part = 0; part < row.length; part += row.length / 2) {
            for (int m = part; m < part + antennas; m++) {
                double sum = 0;
                for (int j = 0; j < count; j++) {
                    sum += solver.re[j] * row[neighbours[j] * antennas + m];
                }
                row[tone * antennas + m] = (float) sum;
            }
        }
    }
}
