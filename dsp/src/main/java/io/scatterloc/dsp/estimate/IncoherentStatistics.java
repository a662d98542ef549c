package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The statistics of snapshots that each have a phase of their own, and may differ in more than that. The principal
 * components of their covariance that stand above the noise take the place of {@link CoherentStatistics}'s mean. A static
 * channel has one, which is the mean but for a small part of its noise.
 */
final class IncoherentStatistics implements BandStatistics {
    /** A component must exceed the largest eigenvalue that white noise gives by this safety factor, 3 dB. */
    private static final double NOISE_MARGIN = 2;

    private static final double LEAST_NOISE = 1e-12;

    private static final int LEADING_COMPONENTS = 32;

    private final int gridSize;
    private final int tones;
    private final int antennas;
    private final double leastEigenvalueShare;
    private final DoubleFFT_1D fft;
    private final Lags projector;
    private List<double[]> components = List.of();
    private double snapshotNoise;
    private double componentNoise;

    IncoherentStatistics(int gridSize, int tones, int antennas, double leastEigenvalueShare) {
        this.gridSize = gridSize;
        this.tones = tones;
        this.antennas = antennas;
        this.leastEigenvalueShare = leastEigenvalueShare;
        fft = new DoubleFFT_1D(tones);
        projector = new Lags(tones);
    }

    @Override
    public boolean load(Snapshots snapshots) {
        List<double[]> rows = Responses.of(snapshots);
        if (rows.isEmpty()) {
            return false;
        }
        int count = rows.size();
        int width = tones * antennas;
        double ceiling = delayProfileFloor(rows) * (count == 1 ? 1 : 2);
        SampleCovariance covariance = covariance(rows, ceiling);
        double signal = 0;
        int rank = 0;
        double noise;
        do {
            signal += covariance.value(rank++);
            // What the components leave is noise, unless the quiet delays show that there is less.
            double left = rank < covariance.size()
                    ? ((double) count * width - signal) / ((double) (count - rank) * (width - rank))
                    : ceiling;
            noise = Math.max(LEAST_NOISE, Math.min(left, ceiling));
        } while (rank < covariance.size()
                && covariance.value(rank) > NOISE_MARGIN * noise * Math.pow(Math.sqrt(count) + Math.sqrt(width), 2)
                && covariance.value(rank) > leastEigenvalueShare * covariance.value(0));
        components = covariance.vectors(rank);
        for (int i = 0; i < components.size(); i++) {
            Responses.scale(components.get(i), Math.sqrt(covariance.value(i) * width / signal));
        }
        snapshotNoise = noise * count * width / signal;
        componentNoise = snapshotNoise * components.size() / count;
        return true;
    }

    /** Of a large matrix only the leading components are found, provided that they reach down to the noise. */
    private SampleCovariance covariance(List<double[]> rows, double noise) {
        int width = tones * antennas;
        if (Math.min(rows.size(), width) > 8 * LEADING_COMPONENTS) {
            SampleCovariance leading = SampleCovariance.leading(rows, LEADING_COMPONENTS);
            double last = leading.value(leading.size() - 1);
            if (leading.size() < LEADING_COMPONENTS
                    || last < leastEigenvalueShare * leading.value(0)
                    || last < noise * Math.pow(Math.sqrt(rows.size()) + Math.sqrt(width), 2)) {
                return leading;
            }
        }
        return new SampleCovariance(rows);
    }

    @Override
    public List<double[]> components() {
        return components;
    }

    @Override
    public double componentNoise() {
        return componentNoise;
    }

    @Override
    public double snrDb() {
        return 10 * Math.log10(Math.max(LEAST_NOISE, (1 - componentNoise) / snapshotNoise));
    }

    /** The rank is chosen as in {@link CoherentStatistics}, but is at least one: the caller says that there is a signal. */
    @Override
    public Lags signalProjector() {
        List<double[]> columns = Responses.columns(components, antennas);
        SampleCovariance covariance = new SampleCovariance(columns);
        double noise = componentNoise / components.size();
        double penalty = noise * Math.log(2.0 * tones * columns.size() * snapshotNoise / noise);
        int rank = 1;
        while (rank < Math.min(covariance.size(), tones - 1)
                && covariance.value(rank) > penalty * (tones + columns.size() - 2 * rank - 1)
                && covariance.value(rank) > leastEigenvalueShare * covariance.value(0)) {
            rank++;
        }
        projector.setSum(covariance.vectors(rank));
        return projector;
    }

    @Override
    public void spatialCovariance(int delay, Baselines baselines, Lags covariance) {
        covariance.setSum(Responses.taps(components, antennas, (double) delay / gridSize), baselines);
    }

    @Override
    public int meanDelay() {
        return (int) Math.round(Responses.meanDelayTurns(components, antennas) * gridSize);
    }

    /** The noise in a value, from the median power over delay. One snapshot is enough, provided that half of the delays hold no path. */
    private double delayProfileFloor(List<double[]> rows) {
        List<double[]> columns = Responses.columns(rows, antennas);
        double[] hann = new double[tones];
        Arrays.setAll(hann, n -> Math.pow(Math.sin(Math.PI * (n + 0.5) / tones), 2));
        double[] profile = new double[tones];
        double[] taps = new double[2 * tones];
        for (double[] column : columns) {
            for (int n = 0; n < tones; n++) {
                taps[2 * n] = hann[n] * column[n];
                taps[2 * n + 1] = hann[n] * column[tones + n];
            }
            fft.complexForward(taps);
            for (int n = 0; n < tones; n++) {
                profile[n] += taps[2 * n] * taps[2 * n] + taps[2 * n + 1] * taps[2 * n + 1];
            }
        }
        Arrays.sort(profile);
        // The median of a sum of k unit exponentials is close to k − ⅓.
        return profile[tones / 2] / ((columns.size() - 1.0 / 3) * Responses.energy(hann));
    }
}
