package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * The second-order statistics of snapshots that differ by noise alone. Their mean H (tones × antennas) holds all of the
 * signal, so the covariance over tones is HHᴴ plus white noise, and the scatter about the mean measures that noise.
 */
final class CoherentStatistics implements BandStatistics {
    private final Kernels kernels = Kernels.best();
    private final DelayGrid grid;
    private final int tones;
    private final int antennas;
    private final double leastEigenvalueShare;
    private final MeanResponse mean;
    /** H scaled to unit power, one tone row for each antenna. */
    private final float[][] columns;

    private final double[][] gramRe;
    private final double[][] gramIm;
    private final double[] squaredEigenvalues;
    private final float[] steering;
    private final float[] perAntenna;
    private final SignalProjector projector;
    private final List<double[]> components;
    private int rank;

    /** @param leastEigenvalueShare eigenvalues under this share of the largest are not paths, however clear of noise */
    CoherentStatistics(DelayGrid grid, int tones, int antennas, double leastEigenvalueShare) {
        this.grid = grid;
        this.tones = tones;
        this.antennas = antennas;
        this.leastEigenvalueShare = leastEigenvalueShare;
        mean = new MeanResponse(tones, antennas);
        columns = new float[antennas][];
        Arrays.setAll(columns, m -> grid.newToneRow());
        gramRe = new double[antennas][antennas];
        gramIm = new double[antennas][antennas];
        squaredEigenvalues = new double[antennas];
        steering = grid.newToneRow();
        perAntenna = new float[2 * antennas];
        components = List.of(new double[2 * tones * antennas]);
        projector = new SignalProjector(grid, tones);
    }

    /** Takes in a band. Returns false if it is empty, is not finite, or holds nothing above its noise. */
    @Override
    public boolean load(Snapshots snapshots) {
        if (!mean.load(snapshots)) {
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

    @Override
    public List<double[]> components() {
        double[] response = components.get(0);
        for (int m = 0; m < antennas; m++) {
            for (int n = 0; n < tones; n++) {
                response[n * antennas + m] = columns[m][n];
                response[(tones + n) * antennas + m] = columns[m][columns[m].length / 2 + n];
            }
        }
        return components;
    }

    @Override
    public double componentNoise() {
        return mean.noisePower() / (mean.count() * mean.power());
    }

    @Override
    public double snrDb() {
        return mean.snrDb();
    }

    @Override
    public Lags signalProjector() {
        return projector.lags();
    }

    @Override
    public void spatialCovariance(int delay, Baselines baselines, Lags covariance) {
        grid.steer(delay, steering);
        kernels.project(steering, columns, 0, antennas, perAntenna);
        covariance.setOuterProduct(perAntenna, baselines);
    }

    @Override
    public int meanDelay() {
        return (int) Math.round(mean.meanDelayTurns() * grid.size());
    }

    /**
     * MDL with the noise known, which holds for any number of snapshots: a component stays if the log-likelihood that it
     * gains exceeds ½ ln(observations) for each of its real parameters.
     */
    private boolean isSignal(int index) {
        double eigenvalue = Math.sqrt(squaredEigenvalues[index]);
        double gain = eigenvalue * mean.power() * mean.count() / mean.noisePower();
        double penalty = (tones + antennas - 2 * index - 1) * Math.log(2.0 * tones * antennas * mean.count());
        return gain > penalty && eigenvalue > leastEigenvalueShare * Math.sqrt(squaredEigenvalues[0]);
    }

    private void normalise() {
        double scale = 1 / Math.sqrt(mean.power());
        for (int m = 0; m < antennas; m++) {
            float[] column = columns[m];
            for (int n = 0; n < tones; n++) {
                column[n] = (float) (scale * mean.re(n, m));
                column[column.length / 2 + n] = (float) (scale * mean.im(n, m));
            }
        }
    }

    /**
     * Forms the Gram matrix HᴴH. It needs double precision, since it squares the ratio of the strongest path to the
     * weakest.
     */
    private void formGram() {
        for (int p = 0; p < antennas; p++) {
            for (int q = p; q < antennas; q++) {
                double re = 0;
                double im = 0;
                for (int n = 0; n < tones; n++) {
                    re += mean.re(n, p) * mean.re(n, q) + mean.im(n, p) * mean.im(n, q);
                    im += mean.re(n, p) * mean.im(n, q) - mean.im(n, p) * mean.re(n, q);
                }
                gramRe[q][p] = re / mean.power();
                gramIm[q][p] = im / mean.power();
                gramRe[p][q] = gramRe[q][p];
                gramIm[p][q] = -gramIm[q][p];
            }
        }
    }
}
