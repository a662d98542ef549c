package io.scatterloc.dsp.estimate;

import io.scatterloc.model.site.EstimatorSettings;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The five estimators as the paper prints them: the plain covariance of the snapshots, MDL, the whole of both grids,
 * and axes that end rather than wrap. Work is skipped only where a bound shows that it cannot change the result.
 *
 * <p>Within this class delays count from the origin that the caller chose.
 */
final class PrintedSearch {
    private static final double LEAST_NOISE_SHARE = 1e-12;

    private final EstimatorSettings settings;
    private final int gridSize;
    private final int tones;
    private final int antennas;
    private final DoubleFFT_1D fft;
    private final BeamMap plane;
    private final BeamMap line;
    private final BeamMap column;
    private final AngleGrid noAngles = new AngleGrid(1, 1, 0.5);
    private int origin;

    PrintedSearch(EstimatorSettings settings, int tones, int antennas) {
        this.settings = settings;
        this.tones = tones;
        this.antennas = antennas;
        gridSize = settings.delayGrid();
        fft = new DoubleFFT_1D(gridSize);
        plane = new BeamMap(gridSize, tones, Baselines.ofLine(antennas), 0);
        line = new BeamMap(gridSize, tones, noAngles.baselines(), (antennas - 1) / 2);
        column = new BeamMap(gridSize, tones, noAngles.baselines(), 0);
    }

    /**
     * @param start the delay at which the grid begins
     * @param earliest the first delay that the paper's τ_B &gt; τ_0 allows; JRAC has no such condition
     */
    boolean find(List<double[]> snapshots, int start, int earliest, AngleGrid angles, Arrival arrival) {
        origin = start;
        int from = earliest - start;
        return switch (settings.method()) {
            case FFT2D -> fft2d(snapshots, from, angles, arrival);
            case MUSIC2D -> {
                IntFunction<double[]> music = music(plane, snapshots, angles);
                yield firstPeak(music, rowMaxima(music), settings.musicThreshold(), from, arrival);
            }
            case IR_FIRST -> {
                IntFunction<double[]> power = power(line, snapshots, noAngles);
                yield firstPeak(power, rowMaxima(power), Math.pow(settings.irThreshold(), 2), from, arrival);
            }
            case SRAE -> srae(snapshots, from, angles, arrival);
            case JRAC -> jrac(snapshots, angles, arrival);
        };
    }

    /** The printed spectrum sums magnitudes, which is costly. By Cauchy and Schwarz it is at most √(count · power). */
    private boolean fft2d(List<double[]> snapshots, int from, AngleGrid angles, Arrival arrival) {
        double[] bounds = rowMaxima(power(plane, snapshots, angles));
        Arrays.setAll(bounds, delay -> Math.sqrt(snapshots.size() * Math.max(0, bounds[delay])) * (1 + 1e-9));
        IntFunction<double[]> magnitudes = delay -> {
            double[] sum = new double[angles.size()];
            for (double[] tap : taps(snapshots, delay)) {
                double[] power = beam(tap, angles);
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += Math.sqrt(Math.abs(power[i]));
                }
            }
            return sum;
        };
        return firstPeak(magnitudes, bounds, settings.fftThreshold(), from, arrival);
    }

    private boolean srae(List<double[]> snapshots, int from, AngleGrid angles, Arrival arrival) {
        IntFunction<double[]> music = music(column, Responses.columns(snapshots, antennas), noAngles);
        if (!firstPeak(music, rowMaxima(music), settings.sraeThreshold(), from, arrival)) {
            return false;
        }
        // With one signal, spatial MUSIC peaks where the beam of the leading eigenvector does.
        List<double[]> leading = new SampleCovariance(taps(snapshots, arrival.delay - origin)).vectors(1);
        if (leading.isEmpty()) {
            return false;
        }
        arrival.angle = highest(beam(leading.get(0), angles));
        return true;
    }

    private boolean jrac(List<double[]> snapshots, AngleGrid angles, Arrival arrival) {
        double[] music = rowMaxima(music(column, Responses.columns(snapshots, antennas), noAngles));
        double least = settings.jracDelayThreshold() * music[highest(music)];
        int[] delays = IntStream.range(0, gridSize)
                .filter(delay -> music[delay] >= least)
                .toArray();
        IntFunction<double[]> heat = power(plane, snapshots, angles);
        double[] peaks = Arrays.stream(delays)
                .mapToDouble(delay -> maximum(heat.apply(delay)))
                .toArray();
        double clip = settings.jracClipThreshold() * maximum(peaks);

        // For each angle: whether anything survives there, and its best delay within the first delay cluster, whose
        // peaks are all earlier than those of the others.
        boolean[] lit = new boolean[angles.size()];
        double[] top = new double[lit.length];
        int[] topDelay = new int[lit.length];
        int clusters = 0;
        for (int j = 0; j < delays.length; j++) {
            if (peaks[j] < clip) {
                continue;
            }
            clusters += j == 0 || peaks[j - 1] < clip ? 1 : 0;
            double[] row = heat.apply(delays[j]);
            for (int i = 0; i < lit.length; i++) {
                lit[i] |= row[i] >= clip;
                if (clusters == 1 && row[i] >= clip && row[i] > top[i]) {
                    top[i] = row[i];
                    topDelay[i] = delays[j];
                }
            }
        }
        int best = -1;
        int peak = -1;
        for (int i = 0; i <= lit.length; i++) {
            if (i < lit.length && lit[i]) {
                peak = top[i] > (peak < 0 ? 0 : top[peak]) ? i : peak;
            } else if (peak >= 0) {
                best = best < 0 || topDelay[peak] < topDelay[best] ? peak : best;
                peak = -1;
            }
        }
        if (best >= 0) {
            arrival.delay = origin + topDelay[best];
            arrival.angle = best;
        }
        return best >= 0;
    }

    /**
     * The earliest point that reaches a fraction of the maximum and is above its four neighbours, of those that exist.
     *
     * @param bounds for each delay, a value that its row does not exceed
     */
    private boolean firstPeak(IntFunction<double[]> rows, double[] bounds, double fraction, int from, Arrival arrival) {
        double maximum = maximum(rows.apply(highest(bounds)));
        for (int delay = 0; delay < gridSize; delay++) {
            maximum = bounds[delay] > maximum ? Math.max(maximum, maximum(rows.apply(delay))) : maximum;
        }
        double least = fraction * maximum;
        IntFunction<double[]> relevant =
                delay -> delay < 0 || delay >= gridSize || bounds[delay] < least ? new double[0] : rows.apply(delay);
        double[] before = relevant.apply(from - 1);
        double[] row = relevant.apply(from);
        for (int delay = from; delay < gridSize; delay++) {
            double[] after = relevant.apply(delay + 1);
            int best = -1;
            for (int i = 0; i < row.length; i++) {
                double around = Math.max(
                        Math.max(valueAt(row, i - 1), valueAt(row, i + 1)),
                        Math.max(valueAt(before, i), valueAt(after, i)));
                best = row[i] >= least && row[i] > around && row[i] > valueAt(row, best) ? i : best;
            }
            if (best >= 0) {
                arrival.delay = origin + delay;
                arrival.angle = best;
                return true;
            }
            before = row;
            row = after;
        }
        return false;
    }

    private IntFunction<double[]> power(BeamMap map, List<double[]> responses, AngleGrid angles) {
        map.load(responses);
        map.tabulate(fft);
        return delay -> {
            double[] row = new double[angles.size()];
            angles.scan(map.lagsAt(origin + delay), row);
            return row;
        };
    }

    /** uᴴEₙEₙᴴu is ‖u‖² less the power of u in the signal subspace. */
    private IntFunction<double[]> music(BeamMap map, List<double[]> samples, AngleGrid angles) {
        SampleCovariance covariance = new SampleCovariance(samples);
        IntFunction<double[]> inSignal = power(map, covariance.vectors(covariance.mdlRank()), angles);
        double norm = samples.get(0).length / 2.0;
        return delay -> {
            double[] row = inSignal.apply(delay);
            for (int i = 0; i < row.length; i++) {
                row[i] = 1 / Math.max(norm - row[i], LEAST_NOISE_SHARE * tones);
            }
            return row;
        };
    }

    private List<double[]> taps(List<double[]> snapshots, int delay) {
        return Responses.taps(snapshots, antennas, (double) (origin + delay) / gridSize);
    }

    private double[] rowMaxima(IntFunction<double[]> rows) {
        double[] maxima = new double[gridSize];
        Arrays.setAll(maxima, delay -> maximum(rows.apply(delay)));
        return maxima;
    }

    private static double[] beam(double[] tap, AngleGrid angles) {
        double[] lags = new double[tap.length];
        angles.baselines().addOuterProduct(tap, lags);
        double[] power = new double[angles.size()];
        angles.scan(lags, power);
        return power;
    }

    private static double valueAt(double[] row, int index) {
        return index >= 0 && index < row.length ? row[index] : 0;
    }

    private static double maximum(double[] values) {
        return values[highest(values)];
    }

    private static int highest(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }
}
