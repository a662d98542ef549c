package io.scatterloc.model.result;

import io.scatterloc.model.site.Steering;

/**
 * Finds the peak of a link's likelihood over range and over every element's phase. Azimuth, elevation and the wave's
 * curvature leave an array of a few elements little else to measure, so this is close to the peak over places. No place
 * can exceed it, and no narrow lobe can hide it. One thread uses an instance.
 */
final class FreePhasePeak {
    /** The direct path makes the baselines' phases nearly consistent, so each ascent needs few sweeps. */
    private static final int SWEEPS = 2;

    private static final int ROUNDS = 2;
    private static final int HALVINGS = 7;

    private final Steering steering;
    private final double[] cos;
    private final double[] sin;
    private final float[] series;
    private final float[] harmonics;
    private double rangeM;

    /** Every pair of the steering's elements must have a baseline of its own. */
    FreePhasePeak(Steering steering) {
        this.steering = steering;
        cos = new double[steering.elements()];
        sin = new double[steering.elements()];
        series = new float[steering.terms()];
        harmonics = new float[steering.terms()];
    }

    /** Returns how far the peak lies above the likelihood's stated one. */
    double find(LinkLikelihood likelihood) {
        int knot = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < likelihood.knots(); k++) {
            double most = likelihood.envelopeAt(k);
            if (most > highest) {
                highest = most;
                knot = k;
            }
        }
        rangeM = likelihood.firstRangeM() + knot * likelihood.stepM();
        double best = 0;
        for (int round = 0; round < ROUNDS; round++) {
            likelihood.seriesAt(rangeM, series);
            if (round == 0) {
                startFromFirstElement();
            }
            ascendPhases();
            best = ascendRange(likelihood);
        }
        return best;
    }

    double rangeM() {
        return rangeM;
    }

    private void startFromFirstElement() {
        setPhase(0, 1, 0);
        for (int m = 1; m < cos.length; m++) {
            int at = 1 + 2 * steering.baseline(0, m);
            setPhase(m, series[at], series[at + 1]);
        }
    }

    /** With the others fixed, an element's best phase is that of the sum of what its baselines ask of it. */
    private void ascendPhases() {
        for (int step = 0; step < SWEEPS * cos.length; step++) {
            int m = step % cos.length;
            double re = 0;
            double im = 0;
            for (int other = 0; other < cos.length; other++) {
                if (other != m) {
                    int at = 1 + 2 * steering.baseline(Math.min(m, other), Math.max(m, other));
                    double b = other < m ? series[at + 1] : -series[at + 1];
                    re += series[at] * cos[other] - b * sin[other];
                    im += series[at] * sin[other] + b * cos[other];
                }
            }
            setPhase(m, re, im);
        }
        harmonics[0] = 1;
        for (int to = 1; to < cos.length; to++) {
            for (int from = 0; from < to; from++) {
                int at = 1 + 2 * steering.baseline(from, to);
                harmonics[at] = (float) (cos[to] * cos[from] + sin[to] * sin[from]);
                harmonics[at + 1] = (float) (sin[to] * cos[from] - cos[to] * sin[from]);
            }
        }
    }

    private double ascendRange(LinkLikelihood likelihood) {
        double best = likelihood.at(rangeM, harmonics, 0);
        for (int halvings = 1; halvings <= HALVINGS; halvings++) {
            double stepM = likelihood.stepM() / (1 << halvings);
            for (int sign = -1; sign <= 1; sign += 2) {
                double trial = likelihood.at(rangeM + sign * stepM, harmonics, 0);
                if (trial > best) {
                    best = trial;
                    rangeM += sign * stepM;
                    break;
                }
            }
        }
        return best;
    }

    private void setPhase(int element, double re, double im) {
        double size = Math.sqrt(re * re + im * im);
        cos[element] = size > 0 ? re / size : 1;
        sin[element] = size > 0 ? im / size : 0;
    }
}
