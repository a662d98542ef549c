package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.kernel.Kernels;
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

    private final Kernels kernels = Kernels.best();
    private final DelayGrid grid;
    private final int tones;
    private final int antennas;
    private final double leastEigenvalueShare;
    private final float[] sum;
    private final double[][] meanRe;
    private final double[][] meanIm;
    /** H scaled to unit power, one tone row for each antenna. */
    private final float[][] columns;

    private final double[][] gramRe;
    private final double[][] gramIm;
    private final double[] squaredEigenvalues;
    private final float[] steering;
    private final float[] perAntenna;
    private final SignalProjector projector;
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
        meanRe = new double[antennas][tones];
        meanIm = new double[antennas][tones];
        columns = new float[antennas][];
        Arrays.setAll(columns, m -> grid.newToneRow());
        gramRe = new double[antennas][antennas];
        gramIm = new double[antennas][antennas];
        squaredEigenvalues = new double[antennas];
        steering = grid.newToneRow();
        perAntenna = new float[2 * antennas];
        projector = new SignalProjector(grid, tones);
    }

    /** Takes in a band. Returns false if it is empty, is not finite, or holds nothing above its noise. */
    boolean load(Snapshots snapshots) {
        count = snapshots.measurements();
        if (count == 0) {
            return false;
        }
        average(snapshots);
        if (!(meanPower > 0 && Double.isFinite(meanPower + noisePower))) {
            return false;
        }
        normalise();
        // HHᴴ has the eigenvalues λ of the small HᴴH, and the eigenvectors Hv / √λ. The columns below become λv.
        formGram();
        ColumnOrthogonalizer.run(gramRe, gramIm, squaredEigenvalues);
        projector.lags().clear();
        for (rank = 0; rank < Math.min(antennas, tones - 1) && isSignal(rank); rank++) {
            double eigenvalue = Math.sqrt(squaredEigenvalues[rank]);
            double scale = 1 / (eigenvalue * Math.sqrt(eigenvalue));
            for (int m = 0; m < antennas; m++) {
                perAntenna[m] = (float) (scale * gramRe[rank][m]);
                perAntenna[antennas + m] = (float) (-scale * gramIm[rank][m]);
            }
            projector.add(columns, perAntenna);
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
        return projector.lags();
    }

    /** Writes the covariance over antennas of the tap fᴴ(τ)H. */
    void spatialCovariance(int delay, Lags covariance) {
        grid.steer(delay, steering);
        kernels.project(steering, columns, 0, antennas, perAntenna);
        covariance.setOuterProduct(perAntenna);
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
        double eigenvalue = Math.sqrt(squaredEigenvalues[index]);
        double gain = eigenvalue * meanPower * count / noisePower;
        double penalty = (tones + antennas - 2 * index - 1) * Math.log(2.0 * tones * antennas * count);
        return gain > penalty && eigenvalue > leastEigenvalueShare * Math.sqrt(squaredEigenvalues[0]);
    }

    /** Sums differences from the first snapshot, so that a strong carrier's scatter survives single precision. */
    private void average(Snapshots snapshots) {
        float[] first = snapshots.row(0);
        Arrays.fill(sum, 0);
        double scatter = kernels.addDeviations(sum, first, snapshots.rows(), 1, snapshots.count());
        int width = tones * antennas;
        double share = 1.0 / count;
        double energy = 0;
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
                scatter -= offsetRe * sum[i] + offsetIm * sum[width + i];
            }
        }
        meanPower = energy / width;
        double noise = snapshots.isPooled() ? snapshots.noisePower() : scatter / (width * Math.max(1.0, count - 1));
        noisePower = Math.max(noise, LEAST_NOISE_SHARE * meanPower);
    }

    private void normalise() {
        double scale = 1 / Math.sqrt(meanPower);
        for (int m = 0; m < antennas; m++) {
            float[] column = columns[m];
            for (int n = 0; n < tones; n++) {
                column[n] = (float) (scale * meanRe[m][n]);
                column[column.length / 2 + n] = (float) (scale * meanIm[m][n]);
            }
        }
    }

    /** In double precision, since it squares the ratio of the strongest path to the weakest. */
    private void formGram() {
        for (int p = 0; p < antennas; p++) {
            for (int q = p; q < antennas; q++) {
                double re = 0;
                double im = 0;
                for (int n = 0; n < tones; n++) {
                    re += meanRe[p][n] * meanRe[q][n] + meanIm[p][n] * meanIm[q][n];
                    im += meanRe[p][n] * meanIm[q][n] - meanIm[p][n] * meanRe[q][n];
                }
                gramRe[q][p] = re / meanPower;
                gramIm[q][p] = im / meanPower;
                gramRe[p][q] = gramRe[q][p];
                gramIm[p][q] = -gramIm[q][p];
            }
        }
    }
}
