package io.scatterloc.model.calibration;

import java.util.Arrays;
import java.util.List;

/**
 * Finds each channel's phase φ from sums whose phases are φ[m] − φ[m′], one for each pair of elements. The pairs are in
 * the order of a {@link Signature}, which is also that of a pairwise steering's baselines.
 */
public final class PairPhases {
    private static final int SWEEPS = 10;

    private final int elements;
    private final double[] re;
    private final double[] im;

    /** The phases, with the first element's 0, and the sum over all pairs of the part that they explain. */
    public record Fit(List<Double> radians, double agreement) {}

    public PairPhases(int elements) {
        this.elements = elements;
        re = new double[Signature.pairs(elements)];
        im = new double[re.length];
    }

    public void add(int pair, double real, double imaginary) {
        re[pair] += real;
        im[pair] += imaginary;
    }

    public void add(PairPhases other) {
        Arrays.setAll(re, pair -> re[pair] + other.re[pair]);
        Arrays.setAll(im, pair -> im[pair] + other.im[pair]);
    }

    /** Each element in turn takes the phase that suits its pairs best. The first sweep uses only those before it. */
    public Fit solve() {
        double[] radians = new double[elements];
        double agreement = 0;
        for (int i = 0; i < SWEEPS * elements; i++) {
            int m = i % elements;
            double sumRe = 0;
            double sumIm = 0;
            for (int k = 0; k < Math.min(i, elements); k++) {
                if (k != m) {
                    int pair = Signature.pairs(Math.max(k, m)) + Math.min(k, m);
                    double pairIm = k < m ? im[pair] : -im[pair];
                    sumRe += re[pair] * Math.cos(radians[k]) - pairIm * Math.sin(radians[k]);
                    sumIm += re[pair] * Math.sin(radians[k]) + pairIm * Math.cos(radians[k]);
                }
            }
            radians[m] = Math.atan2(sumIm, sumRe);
            agreement = (m == 0 ? 0 : agreement) + Math.hypot(sumRe, sumIm) / 2;
        }
        for (int m = elements - 1; m >= 0; m--) {
            radians[m] = Math.IEEEremainder(radians[m] - radians[0], 2 * Math.PI);
        }
        return new Fit(Arrays.stream(radians).boxed().toList(), agreement);
    }
}
