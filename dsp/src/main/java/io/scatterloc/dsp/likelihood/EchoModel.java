package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.linear.HermitianSolver;

/**
 * A link as a Gaussian process over tones: a direct path at delay 0, echoes that can only come later, and a white floor.
 *
 * <p>Echoes with an exponential power-delay profile have the covariance 1 / (1 + jΔ · decay) between tones Δ apart.
 * One leg's covariance P is the sum of two such, for early and for late echoes. A tag's link is the product of two
 * legs, (1 + a · P) (1 + b · P), in which P² stands for the echoes of echoes.
 * Echoes on the way to the receiver come from anywhere. Those on the way to the tag leave it
 * along with the direct path, and so share its direction. The array's beam on that direction therefore sees the
 * covariance C₁, and the other beams C₀. For a response H of unit power, with h the unit beam's output,
 *
 * <pre>log-likelihood = hᴴ (C₀⁻¹ − C₁⁻¹) h − Σ over antennas of Hᴴ C₀⁻¹ H − log det.</pre>
 */
public final class EchoModel {
    /**
     * Floor, ceiling and things near either end give early echoes. They have this share of a leg's echo power, and this
     * share of the decay. Both values were chosen in simulated buildings and on measured echoes.
     */
    static final double EARLY_SHARE = 0.25;

    static final double EARLY_DECAY = 0.25;

    /** −C₀⁻¹, in the layout of a {@link ToneMatrix}. */
    final ToneMatrix diffuse;

    /** C₀⁻¹ − C₁⁻¹. */
    final ToneMatrix beam;

    /** What an element's products with itself are weighed by: the first matrix, and its share of the second. */
    final ToneMatrix own;

    final double logDeterminant;

    /**
     * Builds a model. The echoes' powers are relative to their leg's direct path.
     *
     * @param decayRadians the mean excess delay of one leg's late echoes, as a phase step from tone to tone
     * @param inwardEchoes the power a of the echoes on the way to the tag, which is 0 for a carrier
     * @param onwardEchoes the power b of the echoes on the way to the receiver
     * @param floor the white power, relative to that of the whole response
     */
    EchoModel(int tones, int antennas, double decayRadians, double inwardEchoes, double onwardEchoes, double floor) {
        double share = 1 / ((1 + inwardEchoes) * (1 + onwardEchoes));
        double twice = share * inwardEchoes * onwardEchoes;
        double[] outsideProfile = {0, share * onwardEchoes, twice};
        double[] insideProfile = {share * antennas, share * (onwardEchoes + antennas * inwardEchoes), twice};
        double[][] outside = new double[2 * tones][tones];
        double[][] inside = new double[2 * tones][tones];
        logDeterminant = (antennas - 1) * invert(decayRadians, outsideProfile, floor, outside)
                + invert(decayRadians, insideProfile, floor, inside);
        diffuse = new ToneMatrix(tones);
        beam = new ToneMatrix(tones);
        own = new ToneMatrix(tones);
        for (int row = 0; row < tones; row++) {
            for (int column = row; column < tones; column++) {
                double re = outside[column][row];
                double im = outside[tones + column][row];
                diffuse.set(row, column, -re, -im);
                double beamRe = re - inside[column][row];
                double beamIm = im - inside[tones + column][row];
                beam.set(row, column, beamRe, beamIm);
                own.set(row, column, beamRe / antennas - re, beamIm / antennas - im);
            }
        }
    }

    public double diffuseRe(int row, int column) {
        return diffuse.re(row, column);
    }

    public double diffuseIm(int row, int column) {
        return diffuse.im(row, column);
    }

    public double beamRe(int row, int column) {
        return beam.re(row, column);
    }

    public double beamIm(int row, int column) {
        return beam.im(row, column);
    }

    public double logDeterminant() {
        return logDeterminant;
    }

    /**
     * Writes the columns of a covariance's inverse, real parts first, and returns its log determinant.
     *
     * @param profile the weights of 1, P and P²
     */
    private static double invert(double decayRadians, double[] profile, double floor, double[][] columns) {
        int tones = columns.length / 2;
        HermitianSolver solver = new HermitianSolver(tones);
        double[] re = new double[tones];
        double[] im = new double[tones];
        for (int row = 0; row < tones; row++) {
            for (int column = 0; column <= row; column++) {
                double x = (row - column) * decayRadians;
                double early = x * EARLY_DECAY;
                double onceRe = (1 - EARLY_SHARE) / (1 + x * x) + EARLY_SHARE / (1 + early * early);
                double onceIm = -(1 - EARLY_SHARE) * x / (1 + x * x) - EARLY_SHARE * early / (1 + early * early);
                re[column] = profile[0]
                        + profile[1] * onceRe
                        + profile[2] * (onceRe * onceRe - onceIm * onceIm)
                        + (row == column ? floor : 0);
                im[column] = profile[1] * onceIm + profile[2] * 2 * onceRe * onceIm;
            }
            solver.append(re, im);
        }
        for (int column = 0; column < tones; column++) {
            solver.invertColumn(column);
            columns[column] = solver.re.clone();
            columns[tones + column] = solver.im.clone();
        }
        return solver.logDeterminant();
    }
}
