package io.scatterloc.localization.ml;

/** One ascent of the paper's Algorithm 2: each step along the gradient has the best of a fixed set of lengths. */
public final class GradientAscent {
    /** Each step tries these multiples of the gradient. */
    private static final double[] STEP_SIZES = {0.001, 0.01, 0.1, 1};

    private GradientAscent() {}

    /** Moves the first {@code dimensions} coordinates of {@code p}. */
    public static void climb(Likelihood likelihood, double[] p, int dimensions, int iterations, double toleranceM) {
        double[] gradient = new double[3];
        double[] trial = p.clone();
        for (int k = 0; k < iterations; k++) {
            likelihood.gradient(p, gradient);
            double bestSize = 0;
            double best = Double.NEGATIVE_INFINITY;
            for (double size : STEP_SIZES) {
                for (int i = 0; i < dimensions; i++) {
                    trial[i] = p[i] + size * gradient[i];
                }
                double value = likelihood.at(trial);
                if (value > best) {
                    best = value;
                    bestSize = size;
                }
            }
            double squaredMove = 0;
            for (int i = 0; i < dimensions; i++) {
                double move = bestSize * gradient[i];
                p[i] += move;
                squaredMove += move * move;
            }
            if (squaredMove <= toleranceM * toleranceM) {
                return;
            }
        }
    }
}
