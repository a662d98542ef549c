package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.linear.HermitianSolver;

/**
 * A link as a Gaussian process over tones: a direct path at delay 0, echoes that can only come later, and a white floor.
 *
 * <p>Echoes have an exponential power-delay profile, so their covariance between tones Δ apart is 1 / (1 + jΔ · decay).
 * Echoes on the way to the receiver come from anywhere. Those on the way to a tag leave it along with the direct path,
 * and so share its direction. The array's beam on that direction therefore sees the covariance C₁, and the other beams
 * C₀. For a response H of unit power, with h the unit beam's output,
 *
 * <pre>log-likelihood = hᴴ (C₀⁻¹ − C₁⁻¹) h − Σ over antennas of Hᴴ C₀⁻¹ H − log det.</pre>
 */
final class EchoModel {
    /** −C₀⁻¹, in the layout of a {@link ToneMatrix}. */
    final ToneMatrix diffuse;

    /** C₀⁻¹ − C₁⁻¹. */
    final ToneMatrix beam;

    final double logDeterminant;

    /**
     * Powers are relative to the direct path's.
     *
     * @param decayRadians the echoes' mean excess delay, as a phase step from tone to tone
     * @param floor relative to the whole response's power
     */
    EchoModel(int tones, int antennas, double decayRadians, double alignedEchoes, double diffuseEchoes, double floor) {
        double share = 1 / (1 + alignedEchoes + diffuseEchoes);
        double[][] outside = new double[2 * tones][tones];
        double[][] inside = new double[2 * tones][tones];
        logDeterminant = (antennas - 1) * invert(decayRadians, 0, share * diffuseEchoes, floor, outside)
                + invert(
                        decayRadians,
                        share * antennas,
                        share * (diffuseEchoes + antennas * alignedEchoes),
                        floor,
                        inside);
        diffuse = new ToneMatrix(tones);
        beam = new ToneMatrix(tones);
        for (int row = 0; row < tones; row++) {
            for (int column = 0; column < tones; column++) {
                double re = outside[column][row];
                double im = outside[tones + column][row];
                diffuse.set(row, column, -re, -im);
                beam.set(row, column, re - inside[column][row], im - inside[tones + column][row]);
            }
        }
    }

    /** Writes the inverse's columns, real parts first, and returns the covariance's log determinant. */
    private static double invert(double decayRadians, double direct, double echoes, double floor, double[][] columns) {
        int tones = columns.length / 2;
        HermitianSolver solver = new HermitianSolver(tones);
        double[] re = new double[tones];
        double[] im = new double[tones];
        for (int row = 0; row < tones; row++) {
            for (int column = 0; column <= row; column++) {
                double x = (row - column) * decayRadians;
                re[column] = direct + echoes / (1 + x * x) + (row == column ? floor : 0);
                im[column] = -echoes * x / (1 + x * x);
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
