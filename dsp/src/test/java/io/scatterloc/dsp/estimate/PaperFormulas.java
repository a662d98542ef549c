package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.Snapshots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The estimators as the paper prints them: the plain covariance, Wax and Kailath's MDL, and every point of both grids.
 * A complex vector is held as the real one (re, im), so each eigenvalue comes twice.
 */
final class PaperFormulas {
    static final int DELAYS = 4096;
    static final int ANGLES = 128;

    final int rank;
    final double[] music = new double[DELAYS];

    private final Snapshots band;
    private final double[] cosines = new double[ANGLES];
    private final double[] sines = new double[ANGLES];

    record Cell(int delay, int angle) {}

    PaperFormulas(Snapshots band, double spacingWavelengths) {
        this.band = band;
        for (int angle = 0; angle < ANGLES; angle++) {
            double phase = -2 * Math.PI * spacingWavelengths * (2.0 * angle / ANGLES - 1);
            cosines[angle] = Math.cos(phase);
            sines[angle] = Math.sin(phase);
        }
        int tones = band.tones();
        List<double[]> columns = new ArrayList<>();
        for (int k = 0; k < band.count(); k++) {
            for (int m = 0; m < band.antennas(); m++) {
                double[] column = new double[2 * tones];
                for (int n = 0; n < tones; n++) {
                    column[n] = band.row(k)[n * band.antennas() + m];
                    column[tones + n] = band.row(k)[band.width() + n * band.antennas() + m];
                }
                columns.add(column);
            }
        }
        double[] values = new double[2 * tones];
        DMatrixRMaj vectors = eigenvectors(columns, values);
        rank = mdl(values, columns.size());
        DoubleFFT_1D fft = new DoubleFFT_1D(DELAYS);
        for (int e = 2 * rank; e < 2 * tones; e++) {
            double[] padded = new double[2 * DELAYS];
            for (int n = 0; n < tones; n++) {
                padded[2 * n] = vectors.get(n, e);
                padded[2 * n + 1] = vectors.get(tones + n, e);
            }
            fft.complexInverse(padded, false);
            for (int g = 0; g < DELAYS; g++) {
                music[g] += padded[2 * g] * padded[2 * g];
            }
        }
        Arrays.setAll(music, g -> 1 / music[g]);
    }

    Cell srae(double threshold) {
        double least = threshold * Arrays.stream(music).max().orElseThrow();
        int delay = IntStream.range(1, DELAYS - 1)
                .filter(g -> music[g] > least && music[g - 1] < music[g] && music[g] > music[g + 1])
                .findFirst()
                .orElseThrow();
        DMatrixRMaj vectors = eigenvectors(taps(delay), new double[2 * band.antennas()]);
        int best = 0;
        double lowest = Double.POSITIVE_INFINITY;
        for (int angle = 0; angle < ANGLES; angle++) {
            double noise = 0;
            for (int e = 2; e < vectors.numCols; e++) {
                noise += beam(CommonOps_DDRM.extractColumn(vectors, e, null).data, angle);
            }
            if (noise < lowest) {
                lowest = noise;
                best = angle;
            }
        }
        return new Cell(delay, best);
    }

    Cell jrac(double delayThreshold, double clipThreshold) {
        double least = delayThreshold * Arrays.stream(music).max().orElseThrow();
        double[][] heat = new double[DELAYS][ANGLES];
        double highest = 0;
        for (int g = 0; g < DELAYS; g++) {
            for (double[] tap : music[g] >= least ? taps(g) : List.<double[]>of()) {
                for (int angle = 0; angle < ANGLES; angle++) {
                    heat[g][angle] += beam(tap, angle);
                    highest = Math.max(highest, heat[g][angle]);
                }
            }
        }
        double clip = clipThreshold * highest;
        boolean[] delays = new boolean[DELAYS];
        boolean[] angles = new boolean[ANGLES];
        for (int g = 0; g < DELAYS; g++) {
            for (int angle = 0; angle < ANGLES; angle++) {
                delays[g] |= heat[g][angle] >= clip;
                angles[angle] |= heat[g][angle] >= clip;
            }
        }
        Cell earliest = new Cell(DELAYS, 0);
        for (List<Integer> delayRun : runs(delays)) {
            for (List<Integer> angleRun : runs(angles)) {
                Cell top = new Cell(delayRun.get(0), angleRun.get(0));
                for (int g : delayRun) {
                    for (int angle : angleRun) {
                        top = heat[g][angle] > heat[top.delay][top.angle] ? new Cell(g, angle) : top;
                    }
                }
                earliest = heat[top.delay][top.angle] >= clip && top.delay < earliest.delay ? top : earliest;
            }
        }
        return earliest;
    }

    Cell fft2d(double threshold) {
        double[][] spectrum = new double[DELAYS][ANGLES];
        for (int g = 0; g < DELAYS; g++) {
            List<double[]> taps = taps(g);
            for (int angle = 0; angle < ANGLES; angle++) {
                for (double[] tap : taps) {
                    spectrum[g][angle] += Math.sqrt(beam(tap, angle));
                }
            }
        }
        return firstPeak(spectrum, threshold);
    }

    Cell irFirst(double threshold) {
        int middle = (band.antennas() - 1) / 2;
        double[][] response = new double[DELAYS][1];
        for (int g = 0; g < DELAYS; g++) {
            for (double[] tap : taps(g)) {
                response[g][0] += Math.pow(tap[middle], 2) + Math.pow(tap[band.antennas() + middle], 2);
            }
        }
        return firstPeak(response, threshold * threshold);
    }

    /** A static channel has rank one without smoothing, so that is what MDL must find. */
    Cell music2d(double threshold) {
        List<double[]> snapshots = Responses.of(band);
        DMatrixRMaj vectors = eigenvectors(snapshots, new double[2 * band.width()]);
        Snapshots noise = new Snapshots(vectors.numCols - 2, band.tones(), band.antennas());
        noise.setCount(noise.capacity());
        for (int e = 0; e < noise.count(); e++) {
            for (int i = 0; i < vectors.numRows; i++) {
                noise.row(e)[i] = (float) vectors.get(i, e + 2);
            }
        }
        double[][] spectrum = new double[DELAYS][ANGLES];
        for (int g = 0; g < DELAYS; g++) {
            List<double[]> taps = taps(noise, g);
            for (int angle = 0; angle < ANGLES; angle++) {
                double sum = 0;
                for (double[] tap : taps) {
                    sum += beam(tap, angle);
                }
                spectrum[g][angle] = 1 / sum;
            }
        }
        return firstPeak(spectrum, threshold);
    }

    private static Cell firstPeak(double[][] s, double threshold) {
        double least = threshold
                * Arrays.stream(s).flatMapToDouble(Arrays::stream).max().orElseThrow();
        for (int g = 0; g < DELAYS; g++) {
            for (int i = 0; i < s[g].length; i++) {
                if (s[g][i] > least
                        && (g == 0 || s[g][i] > s[g - 1][i])
                        && (g == DELAYS - 1 || s[g][i] > s[g + 1][i])
                        && (i == 0 || s[g][i] > s[g][i - 1])
                        && (i == s[g].length - 1 || s[g][i] > s[g][i + 1])) {
                    return new Cell(g, i);
                }
            }
        }
        throw new AssertionError("no peak");
    }

    /** Runs of true round a circle. */
    private static List<List<Integer>> runs(boolean[] marks) {
        int gap = IntStream.range(0, marks.length)
                .filter(i -> !marks[i])
                .findFirst()
                .orElse(0);
        List<List<Integer>> runs = new ArrayList<>(List.of(new ArrayList<>()));
        for (int i = gap; i < gap + marks.length; i++) {
            if (marks[i % marks.length]) {
                runs.get(runs.size() - 1).add(i % marks.length);
            } else {
                runs.add(new ArrayList<>());
            }
        }
        runs.removeIf(List::isEmpty);
        return runs;
    }

    /** fᴴ(τ) H[k] for each snapshot. */
    private List<double[]> taps(int delay) {
        return taps(band, delay);
    }

    private static List<double[]> taps(Snapshots band, int delay) {
        int antennas = band.antennas();
        double[][] taps = new double[band.count()][2 * antennas];
        for (int i = 0; i < band.width(); i++) {
            int tone = i / antennas;
            double cos = Math.cos(2 * Math.PI * tone * delay / DELAYS);
            double sin = Math.sin(2 * Math.PI * tone * delay / DELAYS);
            for (int k = 0; k < taps.length; k++) {
                taps[k][i % antennas] += band.row(k)[i] * cos - band.row(k)[band.width() + i] * sin;
                taps[k][antennas + i % antennas] += band.row(k)[i] * sin + band.row(k)[band.width() + i] * cos;
            }
        }
        return List.of(taps);
    }

    /** |aᴴ(θ) x|², by Horner's rule. */
    private double beam(double[] x, int angle) {
        double cos = cosines[angle];
        double sin = sines[angle];
        double re = 0;
        double im = 0;
        for (int m = band.antennas() - 1; m >= 0; m--) {
            double turned = re * cos - im * sin;
            im = re * sin + im * cos + x[band.antennas() + m];
            re = turned + x[m];
        }
        return re * re + im * im;
    }

    /** Of Σ xxᴴ, as columns, largest eigenvalue first. */
    private static DMatrixRMaj eigenvectors(List<double[]> samples, double[] values) {
        int half = values.length / 2;
        DMatrixRMaj data = new DMatrixRMaj(2 * samples.size(), values.length);
        for (int k = 0; k < samples.size(); k++) {
            for (int i = 0; i < values.length; i++) {
                data.set(2 * k, i, samples.get(k)[i]);
                data.set(2 * k + 1, i, i < half ? -samples.get(k)[half + i] : samples.get(k)[i - half]);
            }
        }
        var svd = DecompositionFactory_DDRM.svd(false, true, true);
        if (!svd.decompose(CommonOps_DDRM.multTransA(data, data, null))) {
            throw new AssertionError("the SVD did not converge");
        }
        DMatrixRMaj vectors = svd.getV(null, false);
        System.arraycopy(svd.getSingularValues(), 0, values, 0, values.length);
        SingularOps_DDRM.descendingOrder(null, false, values, values.length, vectors, false);
        return vectors;
    }

    private static int mdl(double[] values, int samples) {
        int size = values.length / 2;
        int best = 0;
        double shortest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < size; k++) {
            double[] noise = Arrays.copyOfRange(values, 2 * k, values.length);
            double logArithmetic = Math.log(Arrays.stream(noise).average().orElseThrow());
            double logGeometric = Arrays.stream(noise).map(Math::log).average().orElseThrow();
            double length = samples * (size - k) * (logArithmetic - logGeometric)
                    + 0.5 * k * (2 * size - k) * Math.log(samples);
            if (length < shortest) {
                shortest = length;
                best = k;
            }
        }
        return best;
    }
}
