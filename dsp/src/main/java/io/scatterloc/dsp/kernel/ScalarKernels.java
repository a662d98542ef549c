package io.scatterloc.dsp.kernel;

/** The kernels as plain loops: the fallback, the SIMD kernels' tails, and their oracle. */
class ScalarKernels implements Kernels {
    private final String description;

    ScalarKernels(String description) {
        this.description = description;
    }

    @Override
    public boolean vectorised() {
        return false;
    }

    @Override
    public final String description() {
        return description;
    }

    @Override
    public float energy(float[] a, int from, int to) {
        int im = a.length / 2;
        float sum = 0;
        for (int i = from; i < to; i++) {
            sum += a[i] * a[i] + a[im + i] * a[im + i];
        }
        return sum;
    }

    @Override
    public void dot(float[] a, float[] b, int shift, int from, int to, float[] out, int at) {
        finishDot(a, b, shift, from, to, 0, 0, out, at);
    }

    /** Adds a range to the partial sums and stores them. */
    static void finishDot(float[] a, float[] b, int shift, int from, int to, float re, float im, float[] out, int at) {
        int aIm = a.length / 2;
        int bIm = b.length / 2 + shift;
        for (int i = from; i < to; i++) {
            re += a[i] * b[shift + i] + a[aIm + i] * b[bIm + i];
            im += a[i] * b[bIm + i] - a[aIm + i] * b[shift + i];
        }
        out[at] = re;
        out[out.length / 2 + at] = im;
    }

    @Override
    public double addDeviations(float[] sum, float[] origin, float[][] rows, int from, int to) {
        return addDeviationsFrom(0, sum, origin, rows, from, to);
    }

    static double addDeviationsFrom(int start, float[] sum, float[] origin, float[][] rows, int from, int to) {
        double squares = 0;
        for (int t = from; t < to; t++) {
            for (int i = start; i < sum.length; i++) {
                float deviation = rows[t][i] - origin[i];
                sum[i] += deviation;
                squares += deviation * deviation;
            }
        }
        return squares;
    }

    @Override
    public void project(float[] direction, float[][] rows, int from, int to, float[] out) {
        for (int t = from; t < to; t++) {
            dot(direction, rows[t], 0, direction.length / 2, out, t);
        }
    }

    @Override
    public void addScaled(float[] sum, float[] x, int shift, int from, int to, float re, float im) {
        int sumIm = sum.length / 2;
        int xIm = x.length / 2 + shift;
        for (int i = from; i < to; i++) {
            sum[i] += re * x[shift + i] - im * x[xIm + i];
            sum[sumIm + i] += re * x[xIm + i] + im * x[shift + i];
        }
    }

    @Override
    public void combine(float[] sum, float[][] rows, float[] weights, int from, int to, int start, int end) {
        for (int t = from; t < to; t++) {
            addScaled(sum, rows[t], start, end, weights[t], -weights[weights.length / 2 + t]);
        }
    }

    @Override
    public void addOuter(float[] matrix, float[] x, float[] y, int tones) {
        int half = x.length / 2;
        for (int first = 0, at = 0; first < tones; first += LANES) {
            for (int n = 0; n < tones - first; n++) {
                for (int i = n + first; i < n + first + LANES; i++, at++) {
                    matrix[at] += x[n] * y[i] + x[half + n] * y[half + i];
                    matrix[matrix.length / 2 + at] += x[n] * y[half + i] - x[half + n] * y[i];
                }
            }
        }
    }

    @Override
    public void addDiagonals(float[] sums, float[] a, float[] b, int tones) {
        int half = a.length / 2;
        for (int first = 0, at = 0; first < tones; first += LANES) {
            for (int n = 0; n < tones - first; n++) {
                for (int lag = first; lag < first + LANES; lag++, at++) {
                    sums[lag] += a[at] * b[at] - a[half + at] * b[half + at];
                    sums[sums.length / 2 + lag] += a[at] * b[half + at] + a[half + at] * b[at];
                }
            }
        }
    }

    @Override
    public void addDiagonalForms(float[] sums, float[] matrix, float[] x, float[] y, int tones) {
        int half = x.length / 2;
        int matrixHalf = matrix.length / 2;
        for (int first = 0, at = 0; first < tones; first += LANES) {
            for (int n = 0; n < tones - first; n++) {
                for (int lag = first; lag < first + LANES; lag++, at++) {
                    float re = x[n] * y[n + lag] + x[half + n] * y[half + n + lag];
                    float im = x[n] * y[half + n + lag] - x[half + n] * y[n + lag];
                    sums[lag] += matrix[at] * re - matrix[matrixHalf + at] * im;
                    sums[sums.length / 2 + lag] += matrix[at] * im + matrix[matrixHalf + at] * re;
                }
            }
        }
    }

    @Override
    public void evaluateSeries(float[] even, float[] odd, float[] table, int count, float[] plus, float[] minus) {
        int terms = even.length / 2;
        for (int part = 0; part < 2; part++) {
            for (int t = 0; t < count; t++) {
                float a = 0;
                float b = 0;
                int at = 2 * terms * (t - t % SERIES_TILE) + t % SERIES_TILE;
                for (int k = part * terms; k < (part + 1) * terms; k++, at += 2 * SERIES_TILE) {
                    a += even[k] * table[at];
                    b += odd[k] * table[at + SERIES_TILE];
                }
                plus[part * plus.length / 2 + t] = a + b;
                minus[part * plus.length / 2 + t] = a - b;
            }
        }
    }

    @Override
    public final void scale(float[] a, float factor) {
        for (int i = 0; i < a.length; i++) { // C2 vectorises this by itself.
            a[i] *= factor;
        }
    }

    @Override
    public void multiply(float[] a, float[] b) {
        multiplyFrom(a, b, 0);
    }

    static void multiplyFrom(float[] a, float[] b, int from) {
        int im = a.length / 2;
        for (int i = from; i < im; i++) {
            float re = a[i] * b[i] - a[im + i] * b[im + i];
            a[im + i] = a[i] * b[im + i] + a[im + i] * b[i];
            a[i] = re;
        }
    }

    @Override
    public void addLagProducts(float[] sum, float[][] rows, int lag) {
        int half = sum.length / 2;
        for (int s = lag; s < rows.length; s++) {
            float[] x = rows[s - lag];
            float[] y = rows[s];
            for (int i = 0; i < half; i++) {
                sum[i] += x[i] * y[i] + x[half + i] * y[half + i];
                sum[half + i] += x[i] * y[half + i] - x[half + i] * y[i];
            }
        }
    }

    @Override
    public void addPower(float[] sum, float[] x, int count) {
        addPower(sum, x, 0, count);
    }

    static void addPower(float[] sum, float[] x, int from, int to) {
        int im = x.length / 2;
        for (int i = from; i < to; i++) {
            sum[i] += x[i] * x[i] + x[im + i] * x[im + i];
        }
    }

    @Override
    public void correlate(float[] x, int offset, float[] taps, float[] out, int count) {
        correlate(x, offset, taps, out, 0, count);
    }

    static void correlate(float[] x, int offset, float[] taps, float[] out, int from, int to) {
        int xIm = x.length / 2;
        for (int i = from; i < to; i++) {
            float re = 0;
            float im = 0;
            for (int k = 0; k < taps.length; k++) {
                re += taps[k] * x[offset + i + k];
                im += taps[k] * x[xIm + offset + i + k];
            }
            out[i] = re;
            out[out.length / 2 + i] = im;
        }
    }

    @Override
    public void fold(int[] words, int low, int high, FoldShape shape, float[] out) {
        for (int lane = 0; lane < LANES; lane++) {
            int first = lane < QUAD ? low + lane : high + lane - QUAD;
            for (int n = 0; n < shape.steps(); n++) {
                int re = 0;
                int im = 0;
                for (int p = 0; p < shape.periods(); p++) {
                    int word = words[first + p * shape.periodWords() + n * shape.stepWords()];
                    re += (short) word;
                    im += word >> 16;
                }
                out[n * LANES + lane] = (float) re;
                out[out.length / 2 + n * LANES + lane] = (float) im;
            }
        }
    }

    @Override
    public void foldWeighted(int[] words, int low, int high, FoldShape shape, float[] weights, float[] out) {
        for (int lane = 0; lane < LANES; lane++) {
            int first = lane < QUAD ? low + lane : high + lane - QUAD;
            for (int n = 0; n < shape.steps(); n++) {
                float re = 0;
                float im = 0;
                for (int p = 0; p < shape.periods(); p++) {
                    int word = words[first + p * shape.periodWords() + n * shape.stepWords()];
                    float weight = weights[(p * shape.steps() + n) * LANES + lane];
                    re += weight * (short) word;
                    im += weight * (word >> 16);
                }
                out[n * LANES + lane] = re;
                out[out.length / 2 + n * LANES + lane] = im;
            }
        }
    }

    @Override
    public void foldQuiet(int[] words, int low, int high, FoldShape shape, float[] out) {
        fold(words, low, high, shape, out);
    }

    @Override
    public void weave(float[][] rows, int steps, float[] batch) {
        for (int lane = 0; lane < LANES; lane++) {
            float[] row = rows[lane % QUAD];
            for (int n = 0; n < steps * QUAD; n++) {
                int at = n / QUAD * LANES + lane / QUAD * QUAD + n % QUAD;
                batch[n * LANES + lane] = row[at];
                batch[batch.length / 2 + n * LANES + lane] = row[row.length / 2 + at];
            }
        }
    }

    @Override
    public BatchFft fft(int points) {
        return new LibraryFft(points);
    }

    @Override
    public void pickTones(float[] batch, int[] slots, int firstLane, int antennas, float[] rotors, float[] out) {
        pickTonesFrom(0, batch, slots, firstLane, antennas, rotors, out);
    }

    static void pickTonesFrom(
            int from, float[] batch, int[] slots, int firstLane, int antennas, float[] rotors, float[] out) {
        int batchIm = batch.length / 2;
        int outIm = out.length / 2;
        for (int k = from; k < slots.length; k++) {
            float re = rotors[k];
            float im = rotors[rotors.length / 2 + k];
            for (int m = 0; m < antennas; m++) {
                int at = slots[k] + firstLane + m;
                out[k * antennas + m] = batch[at] * re - batch[batchIm + at] * im;
                out[outIm + k * antennas + m] = batch[at] * im + batch[batchIm + at] * re;
            }
        }
    }

    @Override
    public void sumTones(float[] tones, int[] ends, float[] gains, int antennas, float[] out) {
        sumTonesFrom(0, tones, ends, gains, antennas, out);
    }

    static void sumTonesFrom(int from, float[] tones, int[] ends, float[] gains, int antennas, float[] out) {
        int first = from == 0 ? 0 : ends[from - 1];
        for (int run = from; run < ends.length; run++) {
            for (int m = 0; m < antennas; m++) {
                float re = 0;
                float im = 0;
                for (int k = first; k < ends[run]; k++) {
                    re += tones[k * antennas + m];
                    im += tones[tones.length / 2 + k * antennas + m];
                }
                out[run * antennas + m] = re * gains[run];
                out[out.length / 2 + run * antennas + m] = im * gains[run];
            }
            first = ends[run];
        }
    }
}
