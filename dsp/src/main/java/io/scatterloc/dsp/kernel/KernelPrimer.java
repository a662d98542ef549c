package io.scatterloc.dsp.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Has the JIT compile the SIMD kernels before the stream starts. Until C2 has compiled one, it allocates every vector and
 * runs fifty times slower, and a pipeline's threads doing that would starve the compiler that they are waiting for.
 */
public final class KernelPrimer {
    private static final int WIDTH = 28;
    private static final int POINTS = 16;
    private static final int TONES = 11;
    private static final int CALLS = 50;

    private KernelPrimer() {}

    /** Calls each kernel on a little data until it stops allocating, or until the time is up. Callers take turns. */
    public static synchronized void prime(Kernels kernels, Duration limit) {
        if (!kernels.vectorised() || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean thread)) {
            return;
        }
        long deadline = System.nanoTime() + limit.toNanos();
        List<Runnable> cold = new ArrayList<>(calls(kernels));
        while (!cold.isEmpty() && System.nanoTime() - deadline < 0) {
            cold.removeIf(call -> {
                long before = thread.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < CALLS; i++) {
                    call.run();
                }
                return thread.getCurrentThreadAllocatedBytes() == before;
            });
        }
    }

    /** The sizes leave tails, so that no branch is later met for the first time and sends a kernel back to the interpreter. */
    private static List<Runnable> calls(Kernels kernels) {
        float[] a = new float[2 * WIDTH];
        float[] b = new float[2 * WIDTH];
        float[][] rows = new float[4][2 * WIDTH];
        float[] batch = Kernels.newBatch(POINTS);
        float[] taps = new float[3];
        int[] words = new int[12 * Kernels.LANES];
        FoldShape shape = new FoldShape(5, 2 * Kernels.LANES, 2, Kernels.LANES);
        float[] weights = new float[10 * Kernels.LANES];
        int[] indices = {1, 2, 4, 6};
        float[] series = new float[4 * Kernels.SERIES_TILE];
        float[] table = new float[WIDTH * series.length];
        float[][] folded = new float[Kernels.QUAD][batch.length];
        BatchFft fft = kernels.fft(POINTS);
        return List.of(
                () -> kernels.fold(words, 4, 8, shape, batch),
                () -> kernels.foldWeighted(words, 4, 8, shape, weights, batch),
                () -> kernels.foldQuiet(words, 4, 8, shape, batch),
                () -> kernels.weave(folded, POINTS / Kernels.QUAD, batch),
                () -> fft.forward(batch),
                () -> kernels.pickTones(batch, indices, 0, 4, b, a),
                () -> kernels.sumTones(b, indices, b, 4, a),
                () -> kernels.multiply(a, b),
                () -> kernels.addOuter(batch, a, b, TONES),
                () -> kernels.addDiagonals(series, batch, batch, TONES),
                () -> kernels.addDiagonalForms(series, batch, a, b, TONES),
                () -> kernels.evaluateSeries(rows[0], rows[1], table, Kernels.SERIES_TILE + 1, series, series),
                () -> kernels.addLagProducts(series, folded, 1),
                () -> kernels.addDeviations(a, b, rows, 0, rows.length),
                () -> kernels.energy(a, 0, WIDTH),
                () -> kernels.dot(a, b, 0, WIDTH, a, 0),
                () -> kernels.project(b, rows, 0, rows.length, a),
                () -> kernels.addScaled(a, b, 0, WIDTH, 1, 1),
                () -> kernels.combine(a, rows, b, 0, rows.length),
                () -> kernels.addPower(a, b, WIDTH),
                () -> kernels.correlate(b, 0, taps, a, WIDTH - taps.length));
    }
}
