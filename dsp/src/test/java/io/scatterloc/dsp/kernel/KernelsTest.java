package io.scatterloc.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.capture.SampleBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private final Kernels fast = Kernels.best();
    private final Kernels plain = Kernels.scalar();
    private final SplittableRandom random = new SplittableRandom(7);

    private float[] row(int length) {
        float[] row = new float[2 * length];
        for (int i = 0; i < row.length; i++) {
            row[i] = (float) random.nextGaussian();
        }
        return row;
    }

    /** Runs the same call on both kinds of kernel, each with its own copy of the output. */
    private void agree(float[] start, double tolerance, BiConsumer<Kernels, float[]> call) {
        float[] expected = start.clone();
        float[] actual = start.clone();
        call.accept(plain, expected);
        call.accept(fast, actual);
        assertThat(expected).isNotEqualTo(start);
        assertThat(actual).containsExactly(expected, within((float) tolerance));
    }

    @Test
    void theBuildRunsOnTheVectorApi() {
        assertThat(fast.vectorised()).as(fast.description()).isTrue();
    }

    @Test
    void dotConjugatesItsFirstArgument() {
        float[] out = new float[2];
        plain.dot(new float[] {1, 2}, new float[] {3, 4}, 0, 1, out, 0);
        assertThat(out).containsExactly(11, -2);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 8, 9, 17, 41, 164})
    void rowKernelsAgreeOnAwkwardLengths(int length) {
        float[] a = row(length);
        float[] b = row(length + 3);
        float[][] rows = new float[8][];
        Arrays.setAll(rows, i -> row(length));
        float[] weights = row(8);
        float[] taps = {1, -0.5f, 2};
        double tolerance = 1e-5 * length;
        assertThat(fast.energy(a, 1, length)).isCloseTo(plain.energy(a, 1, length), within((float) tolerance));
        agree(row(length), tolerance, (k, out) -> k.addDeviations(out, a, rows, 1, 8));
        assertThat(fast.addDeviations(row(length), a, rows, 1, 6))
                .isCloseTo(plain.addDeviations(row(length), a, rows, 1, 6), within(10 * tolerance));
        agree(new float[4], tolerance, (k, out) -> k.dot(a, b, 1, length, out, 1));
        agree(row(8), tolerance, (k, out) -> k.project(a, rows, 1, 8, out));
        agree(row(length + 1), tolerance, (k, out) -> k.addScaled(out, b, 1, length, 0.3f, -2));
        for (int from = 0; from < 8; from++) {
            int first = from;
            agree(row(length), tolerance, (k, out) -> k.combine(out, rows, weights, first, 8));
            agree(row(length), tolerance, (k, out) -> k.combine(out, rows, weights, first, 8, length / 3, length));
        }
        agree(row(length), tolerance, (k, out) -> k.multiply(out, a));
        agree(new float[4], tolerance, (k, out) -> k.dot(a, b, 3, 1, length, out, 1));
        agree(row(length), tolerance, (k, out) -> k.addScaled(out, b, -1, 1, length, 0.3f, -2));
        agree(row(length), tolerance, (k, out) -> k.addPower(out, b, length));
        agree(row(length), tolerance, (k, out) -> k.correlate(b, 1, taps, out, length));
    }

    @Test
    void bandKernelsAgree() {
        int tones = 11;
        int entries = (11 + 3) * Kernels.LANES;
        float[] x = row(tones + Kernels.LANES);
        float[] y = row(tones + Kernels.LANES);
        float[] a = row(entries);
        float[] b = row(entries);
        int length = 2 * Kernels.SERIES_TILE;
        float[] table = row((tones + Kernels.LANES) * length);
        float[][] rows = {row(length), row(length), row(length), row(length), row(length)};
        agree(row(length), 1e-5, (k, out) -> k.addLagProducts(out, rows, 2));
        agree(row(entries), 1e-5, (k, out) -> k.addOuter(out, x, y, tones));
        agree(row(2 * Kernels.LANES), 1e-5, (k, out) -> k.addDiagonals(out, a, b, tones));
        agree(row(2 * Kernels.LANES), 1e-4, (k, out) -> k.addDiagonalForms(out, a, x, y, tones));
        agree(row(length), 1e-5, (k, out) -> k.evaluateSeries(x, y, table, length, out, new float[2 * length]));
        agree(row(length), 1e-5, (k, out) -> k.evaluateSeries(x, y, table, length, new float[2 * length], out));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 64})
    void foldsAreExactAtFullScale(int periods) {
        FoldShape shape = new FoldShape(periods, 60, 5, 12);
        int[] words = random.ints(periods * 60L + 24).toArray();
        for (int p = 0; p < periods; p++) {
            words[4 + p * 60] = SampleBuffer.word(Short.MIN_VALUE, Short.MAX_VALUE);
            words[5 + p * 60] = SampleBuffer.word(Short.MAX_VALUE, Short.MIN_VALUE);
        }
        agree(Kernels.newBatch(5), 0, (k, out) -> k.fold(words, 4, 11, shape, out));
        float[] weights = row(periods * 5 * Kernels.LANES / 2);
        agree(Kernels.newBatch(5), 0.02 * periods, (k, out) -> k.foldWeighted(words, 11, 4, shape, weights, out));
        float[] out = Kernels.newBatch(5);
        fast.fold(words, 4, 11, shape, out);
        assertThat(out[0]).isEqualTo(-32768f * periods);
        assertThat(out[out.length / 2]).isEqualTo(32767f * periods);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 19, 64})
    void weavingGivesEachLaneItsOwnPoints(int steps) {
        float[][] rows = new float[Kernels.QUAD][];
        Arrays.setAll(rows, l -> row(Kernels.newBatch(steps).length / 2));
        agree(Kernels.newBatch(4 * steps), 0, (k, out) -> k.weave(rows, steps, out));
        float[] batch = Kernels.newBatch(4 * steps);
        fast.weave(rows, steps, batch);
        assertThat(batch[(4 * steps - 2) * Kernels.LANES + 5]).isEqualTo(rows[1][steps * Kernels.LANES - 2]);
    }

    @Test
    void theQuietFoldIsExactUpToItsLimit() {
        FoldShape shape = new FoldShape(5, 60, 5, 12);
        int[] words = new int[5 * 60 + 24];
        Arrays.setAll(
                words,
                i -> i % 60 == 4
                        ? SampleBuffer.word(-6553, 6553)
                        : SampleBuffer.word(random.nextInt(-6553, 6554), random.nextInt(-6553, 6554)));
        agree(Kernels.newBatch(5), 0, (k, out) -> k.foldQuiet(words, 4, 11, shape, out));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 64, 77, 128, 192, 200, 256, 625, 1024})
    void theFftMatchesJTransformsInEveryLane(int points) {
        float[] expected = row(Kernels.newBatch(points).length / 2);
        float[] actual = expected.clone();
        BatchFft oracle = plain.fft(points);
        BatchFft fft = fast.fft(points);
        oracle.forward(expected);
        fft.forward(actual);
        double worst = 0;
        for (int bin = 0; bin < points; bin++) {
            for (int lane = 0; lane < Kernels.LANES; lane++) {
                for (int part : new int[] {0, actual.length / 2}) {
                    worst = Math.max(
                            worst,
                            Math.abs(actual[part + fft.slot(bin) + lane] - expected[part + oracle.slot(bin) + lane]));
                }
            }
        }
        assertThat(worst).isLessThan(1e-5 * Math.sqrt(points));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 8})
    void tonesArePickedAndSummedForAnyNumberOfAntennas(int antennas) {
        float[] batch = row(Kernels.newBatch(16).length / 2);
        int[] slots = {120, 0, 8, 64, 16, 24, 112, 32, 40, 48, 120};
        float[] rotors = row(slots.length);
        agree(
                row(slots.length * antennas),
                1e-5,
                (k, out) -> k.pickTones(batch, slots, Kernels.LANES - antennas, antennas, rotors, out));
        float[] tones = row(12 * antennas);
        int[] ends = {1, 2, 3, 4, 5, 6, 8, 10, 11, 12};
        float[] gains = row(5);
        agree(row(ends.length * antennas), 1e-5, (k, out) -> k.sumTones(tones, ends, gains, antennas, out));
    }
}
