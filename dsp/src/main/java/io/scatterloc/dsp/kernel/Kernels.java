package io.scatterloc.dsp.kernel;

/**
 * The inner loops of the receiver, in a scalar and a SIMD form that agree to rounding. None allocates.
 *
 * <p>A <i>row</i> is a complex vector in a {@code float[]}: the real parts in its first half and the imaginary parts in
 * its second. Ranges count complex values, from inclusive to exclusive. A <i>batch</i> is a row of {@link #LANES}
 * signals side by side, with sample n of lane l at {@code n * LANES + l}.
 */
public interface Kernels {
    /** Signals in a batch. */
    int LANES = 8;

    /** Half of a batch's lanes. A fold fills each half from a place of its own. */
    int QUAD = 4;

    /** The values of a series that are worked out at once. */
    int SERIES_TILE = 2 * LANES;

    /** The fastest kernels that this JVM can run. */
    static Kernels best() {
        return KernelChoice.BEST;
    }

    /** The kernels that any JVM can run. */
    static Kernels scalar() {
        return KernelChoice.SCALAR;
    }

    /** A batch of this many points, with spare room after each half. The kernels read into it, and it keeps the halves from lying a multiple of 4 kB apart, which stalls loads behind stores. */
    static float[] newBatch(int points) {
        return new float[2 * (points + 34) * LANES];
    }

    boolean vectorised();

    /** What is in use, for the log; for a fallback, why and how to mend it. */
    String description();

    /** Σ |a|². */
    float energy(float[] a, int from, int to);

    /** Writes Σ conj(a) · b into element {@code at} of the row {@code out}. */
    default void dot(float[] a, float[] b, int from, int to, float[] out, int at) {
        dot(a, b, 0, from, to, out, at);
    }

    /** Does the same for Σ conj(a[i]) · b[i + shift]. */
    void dot(float[] a, float[] b, int shift, int from, int to, float[] out, int at);

    /** out[t] = Σ conj(direction) · rows[t], over whole rows, for t in the range. */
    void project(float[] direction, float[][] rows, int from, int to, float[] out);

    /** sum += (re + j·im) · x. */
    default void addScaled(float[] sum, float[] x, int from, int to, float re, float im) {
        addScaled(sum, x, 0, from, to, re, im);
    }

    /** sum[i] += (re + j·im) · x[i + shift]. */
    void addScaled(float[] sum, float[] x, int shift, int from, int to, float re, float im);

    /** sum += Σ conj(weights[t]) · rows[t], over whole rows, for t in the range. */
    default void combine(float[] sum, float[][] rows, float[] weights, int from, int to) {
        combine(sum, rows, weights, from, to, 0, sum.length / 2);
    }

    /** Does the same for the elements from {@code start} to {@code end} alone. */
    void combine(float[] sum, float[][] rows, float[] weights, int from, int to, int start, int end);

    /** sum += Σ (rows[t] − origin), over whole rows, for t in the range. Returns Σ |rows[t] − origin|². */
    double addDeviations(float[] sum, float[] origin, float[][] rows, int from, int to);

    /**
     * Adds conj(x[n]) · y[n + e] to each entry of a banded matrix over so many tones. Its <i>bands</i> hold {@link #LANES}
     * lags e each, from 0 up. Band b has one batch for each row n below {@code tones − b · LANES}.
     */
    void addOuter(float[] matrix, float[] x, float[] y, int tones);

    /** sums[e] += Σ over n of a[n][e] · b[n][e], for two banded matrices. */
    void addDiagonals(float[] sums, float[] a, float[] b, int tones);

    /** sums[e] += Σ over n of matrix[n][e] · conj(x[n]) · y[n + e], for a banded matrix. */
    void addDiagonalForms(float[] sums, float[] matrix, float[] x, float[] y, int tones);

    /**
     * Sums two series at once, for at least the t below {@code count}: A[t] = Σ even[k] · c[k][t] and B[t] = Σ odd[k] ·
     * s[k][t]. It writes A + B to {@code plus}, and A − B to {@code minus}.
     *
     * @param table is real: for each {@link #SERIES_TILE} values of t and then each k, those of c and then those of s
     */
    void evaluateSeries(float[] even, float[] odd, float[] table, int count, float[] plus, float[] minus);

    /** a *= factor, over the whole row. */
    void scale(float[] a, float factor);

    /** a *= b, element by element, over whole rows. */
    void multiply(float[] a, float[] b);

    /** sum[i] += |x[i]|² for i below {@code count}; {@code sum} is a plain real array. */
    void addPower(float[] sum, float[] x, int count);

    /** sum[i] += Σ conj(rows[s][i]) · rows[s + lag][i] over all s, for rows whose length is a whole number of batches. */
    void addLagProducts(float[] sum, float[][] rows, int lag);

    /** out[i] = Σ taps[k] · x[offset + i + k] for i below {@code count}; {@code taps} is a plain real array. */
    void correlate(float[] x, int offset, float[] taps, float[] out, int count);

    /**
     * Sums periods of sc16 words into the row {@code out}, {@link #LANES} values a step: one quad read from {@code low}
     * on and one from {@code high} on. A quad of words before and after those must exist.
     */
    void fold(int[] words, int low, int high, FoldShape shape, float[] out);

    /** As {@link #fold}, with a weight for each word: those of period p and step n start at (p · steps + n) · LANES. */
    void foldWeighted(int[] words, int low, int high, FoldShape shape, float[] weights, float[] out);

    /** As {@link #fold}, and about twice as fast, for sums that fit in 16 bits. Those that do not are undefined. */
    void foldQuiet(int[] words, int low, int high, FoldShape shape, float[] out);

    /**
     * Makes a batch of {@link #QUAD} rows that were folded along time. In row l, each step has four points of lane l and
     * then the same four of lane l + QUAD. The rows are batches of {@code steps} points, and the result has 4 · steps.
     */
    void weave(float[][] rows, int steps, float[] batch);

    /** A forward FFT of this many points for batches. The result is for one thread. */
    BatchFft fft(int points);

    /**
     * Picks tones out of a transformed batch and turns each by its rotor.
     *
     * @param slots for each tone, where its lane 0 lies in the batch
     * @param firstLane the lane of antenna 0; the other antennas follow it
     * @param rotors a row with one factor a tone
     * @param out receives tone k of antenna m at k · antennas + m
     */
    void pickTones(float[] batch, int[] slots, int firstLane, int antennas, float[] rotors, float[] out);

    /**
     * Sums runs of neighbouring tones, antenna by antenna.
     *
     * @param ends for each run, the tone after its last; the first starts at tone 0
     * @param gains a real factor for each run
     */
    void sumTones(float[] tones, int[] ends, float[] gains, int antennas, float[] out);
}
