package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import java.util.Arrays;

/**
 * The second-order statistics of snapshots that differ by noise alone. Their mean H (tones × antennas) holds all of the
 * signal, so the covariance over tones is HHᴴ plus white noise, and the scatter about the mean measures that noise.
 *
 * <p>Estimators see a channel only as {@link Lags}, which the plain covariance of incoherent snapshots has as well.
 */
final class CoherentChannel {
    /** Single-precision snapshots cannot show a higher SNR than 120 dB. */
    private static final double LEAST_NOISE_SHARE = 1e-12;

    private final DelayGrid grid;
    private final int tones;
    private final int antennas;
    private final double leastEigenvalueShare;
    private final float[] sum;
    private final float[] sumOfSquares;
    private final double[][] meanRe;
    private final double[][] meanIm;
    private final double[][] basisRe;
    private final double[][] basisIm;
    private final double[] eigenvalues;
    private final double[] phasorRe;
    private final double[] phasorIm;
    private final double[] tapRe;
    private final double[] tapIm;
    private final Lags projector;
    private final Lags spatial;
    private double meanPower;
    private double noisePower;
    private int count;
    private int rank;

    /** @param leastEigenvalueShare eigenvalues under this share of the largest are not paths, however clear of noise */
    CoherentChannel(DelayGrid grid, int tones, int antennas, double leastEigenvalueShare) {
        this.grid = grid;
        this.tones = tones;
        this.antennas = antennas;
        this.leastEigenvalueShare = leastEigenvalueShare;
        sum = new float[2 * tones * antennas];
        sumOfSquares = new float[sum.length];
        meanRe = new double[antennas][tones];
        meanIm = new double[antennas][tones];
        basisRe = new double[antennas][tones];
        basisIm = new double[antennas][tones];
        eigenvalues = new double[antennas];
        phasorRe = new double[tones];
        phasorIm = new double[tones];
        tapRe = new double[antennas];
        tapIm = new double[antennas];
        projector = new Lags(tones);
        spatial = new Lags(antennas);
    }

    /** Takes in a band. Returns false if it is empty, is not finite, or holds nothing above its noise. */
    boolean load(Snapshots snapshots) {
        count = snapshots.count();
        if (count == 0) {
            return false;
        }
        average(snapshots);
        if (!(meanPower > 0 && Double.isFinite(meanPower + noisePower))) {
            return false;
        }
        for (int m = 0; m < antennas; m++) {
            System.arraycopy(meanRe[m], 0, basisRe[m], 0, tones);
            System.arraycopy(meanIm[m], 0, basisIm[m], 0, tones);
        }
        ColumnOrthogonalizer.run(basisRe, basisIm, eigenvalues);
        projector.clear();
        for (rank = 0; rank < Math.min(antennas, tones - 1) && isSignal(rank); rank++) {
            projector.addOuterProduct(basisRe[rank], basisIm[rank], 1 / eigenvalues[rank]);
        }
        return rank > 0;
    }

    /** The signal subspace's dimension. */
    int rank() {
        return rank;
    }

    /** For one tone, antenna and snapshot. */
    double snrDb() {
        return 10 * Math.log10(Math.max(LEAST_NOISE_SHARE, meanPower / noisePower - 1.0 / count));
    }

    /** The projector onto the signal subspace over tones. */
    Lags signalProjector() {
        return projector;
    }

    /** The covariance over antennas of the tap fᴴ(τ)H. Valid until the next call. */
    Lags spatialCovariance(int delay) {
        grid.phasors(delay, phasorRe, phasorIm);
        for (int m = 0; m < antennas; m++) {
            double[] hRe = meanRe[m];
            double[] hIm = meanIm[m];
            double re = 0;
            double im = 0;
            for (int n = 0; n < tones; n++) {
                re += hRe[n] * phasorRe[n] - hIm[n] * phasorIm[n];
                im += hRe[n] * phasorIm[n] + hIm[n] * phasorRe[n];
            }
            tapRe[m] = re;
            tapIm[m] = im;
        }
        spatial.clear();
        spatial.addOuterProduct(tapRe, tapIm, 1);
        return spatial;
    }

    /** The circular mean of the power over delay, in grid steps: the phase from one tone to the next. */
    int meanDelay() {
        double re = 0;
        double im = 0;
        for (int m = 0; m < antennas; m++) {
            for (int n = 1; n < tones; n++) {
                re += meanRe[m][n] * meanRe[m][n - 1] + meanIm[m][n] * meanIm[m][n - 1];
                im += meanIm[m][n] * meanRe[m][n - 1] - meanRe[m][n] * meanIm[m][n - 1];
            }
        }
        return (int) Math.round(-Math.atan2(im, re) * grid.size() / (2 * Math.PI));
    }

    /**
     * MDL with the noise known, which holds for any number of snapshots: a component stays if the log-likelihood that it
     * gains exceeds ½ ln(observations) for each of its real parameters.
     */
    private boolean isSignal(int index) {
        double gain = eigenvalues[index] * count / noisePower;
        double penalty = (tones + antennas - 2 * index - 1) * Math.log(2.0 * tones * antennas * count);
        return gain > penalty && eigenvalues[index] > leastEigenvalueShare * eigenvalues[0];
    }

    /** Sums differences from the first snapshot, so that a strong carrier's scatter survives single precision. */
    private void average(Snapshots snapshots) {
        float[] first = snapshots.row(0);
        Arrays.fill(sum, 0);
        Arrays.fill(sumOfSquares, 0);
        for (int k = 1; k < count; k += 2) {
            accumulate(first, snapshots.row(k), k + 1 < count ? snapshots.row(k + 1) : first, sum, sumOfSquares);
        }
        int width = tones * antennas;
        double share = 1.0 / count;
        double energy = 0;
        double scatter = 0;
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                int i = n * antennas + m;
                double offsetRe = sum[i] * share;
                double offsetIm = sum[width + i] * share;
                double re = first[i] + offsetRe;
                double im = first[width + i] + offsetIm;
                meanRe[m][n] = re;
                meanIm[m][n] = im;
                energy += re * re + im * im;
                scatter += sumOfSquares[i] + sumOfSquares[width + i] - offsetRe * sum[i] - offsetIm * sum[width + i];
            }
        }
        meanPower = energy / width;
        noisePower = Math.max(scatter / (width * Math.max(1.0, count - 1)), LEAST_NOISE_SHARE * meanPower);
    }

    private static void accumulate(float[] origin, float[] one, float[] other, float[] sum, float[] squares) {
        for (int i = 0; i < sum.length; i++) {
            float a = one[i] - origin[i];
            float b = other[i] - origin[i];
            sum[i] += a + b;
            squares[i] += a * a + b * b;
        }
    }
}
