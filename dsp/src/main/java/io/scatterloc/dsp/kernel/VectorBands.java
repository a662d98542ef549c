package io.scatterloc.dsp.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The SIMD kernels for quadratic forms, whose data come in whole batches of {@link Kernels#LANES}. */
final class VectorBands {
    private static final VectorSpecies<Float> S = VectorKernels.WIDE;
    private static final int STEP = S.length();
    private static final int LANES = Kernels.LANES;
    private static final int TILE = Kernels.SERIES_TILE;

    private VectorBands() {}

    static void addOuter(float[] matrix, float[] x, float[] y, int tones) {
        int matrixHalf = matrix.length / 2;
        int half = x.length / 2;
        for (int lag = 0, band = 0; lag < (tones + LANES - 1) / LANES * LANES; lag += STEP) {
            int rows = tones - lag + lag % LANES;
            int at = band + lag % LANES;
            for (int n = 0; n < rows; n += VectorKernels.opaqueOne, at += LANES) {
                FloatVector xRe = FloatVector.broadcast(S, x[n]);
                FloatVector xIm = FloatVector.broadcast(S, x[half + n]);
                FloatVector yRe = FloatVector.fromArray(S, y, n + lag);
                FloatVector yIm = FloatVector.fromArray(S, y, half + n + lag);
                FloatVector re = xRe.fma(yRe, xIm.fma(yIm, FloatVector.fromArray(S, matrix, at)));
                FloatVector im = xRe.fma(yIm, FloatVector.fromArray(S, matrix, matrixHalf + at))
                        .sub(xIm.mul(yRe));
                re.intoArray(matrix, at);
                im.intoArray(matrix, matrixHalf + at);
            }
            band += (lag + STEP) % LANES == 0 ? rows * LANES : 0;
        }
    }

    static void addDiagonals(float[] sums, float[] a, float[] b, int tones) {
        int half = a.length / 2;
        for (int lag = 0, band = 0; lag < (tones + LANES - 1) / LANES * LANES; lag += STEP) {
            int rows = tones - lag + lag % LANES;
            FloatVector reRe = FloatVector.fromArray(S, sums, lag);
            FloatVector reIm = FloatVector.fromArray(S, sums, sums.length / 2 + lag);
            FloatVector imIm = FloatVector.zero(S);
            FloatVector imRe = FloatVector.zero(S);
            for (int n = 0, at = band + lag % LANES; n < rows; n += VectorKernels.opaqueOne, at += LANES) {
                FloatVector aRe = FloatVector.fromArray(S, a, at);
                FloatVector aIm = FloatVector.fromArray(S, a, half + at);
                FloatVector bRe = FloatVector.fromArray(S, b, at);
                FloatVector bIm = FloatVector.fromArray(S, b, half + at);
                reRe = aRe.fma(bRe, reRe);
                imIm = aIm.fma(bIm, imIm);
                reIm = aRe.fma(bIm, reIm);
                imRe = aIm.fma(bRe, imRe);
            }
            reRe.sub(imIm).intoArray(sums, lag);
            reIm.add(imRe).intoArray(sums, sums.length / 2 + lag);
            band += (lag + STEP) % LANES == 0 ? rows * LANES : 0;
        }
    }

    /** The products are never stored, which makes this three times as fast as the two kernels above in turn. */
    static void addDiagonalForms(float[] sums, float[] matrix, float[] x, float[] y, int tones) {
        int matrixHalf = matrix.length / 2;
        int half = x.length / 2;
        for (int lag = 0, band = 0; lag < (tones + LANES - 1) / LANES * LANES; lag += STEP) {
            int rows = tones - lag + lag % LANES;
            FloatVector reRe = FloatVector.fromArray(S, sums, lag);
            FloatVector reIm = FloatVector.fromArray(S, sums, sums.length / 2 + lag);
            FloatVector imIm = FloatVector.zero(S);
            FloatVector imRe = FloatVector.zero(S);
            for (int n = 0, at = band + lag % LANES; n < rows; n += VectorKernels.opaqueOne, at += LANES) {
                FloatVector wRe = FloatVector.fromArray(S, matrix, at);
                FloatVector wIm = FloatVector.fromArray(S, matrix, matrixHalf + at);
                FloatVector yRe = FloatVector.fromArray(S, y, n + lag);
                FloatVector yIm = FloatVector.fromArray(S, y, half + n + lag);
                FloatVector re = wRe.mul(yRe).sub(wIm.mul(yIm));
                FloatVector im = wRe.fma(yIm, wIm.mul(yRe));
                FloatVector xRe = FloatVector.broadcast(S, x[n]);
                FloatVector xIm = FloatVector.broadcast(S, x[half + n]);
                reRe = xRe.fma(re, reRe);
                imIm = xIm.fma(im, imIm);
                reIm = xRe.fma(im, reIm);
                imRe = xIm.fma(re, imRe);
            }
            reRe.add(imIm).intoArray(sums, lag);
            reIm.sub(imRe).intoArray(sums, sums.length / 2 + lag);
            band += (lag + STEP) % LANES == 0 ? rows * LANES : 0;
        }
    }

    static void addLagProducts(float[] sum, float[][] rows, int lag) {
        int half = sum.length / 2;
        int s = lag;
        for (; s + 1 < rows.length; s += 2) {
            float[] a = rows[s - lag];
            float[] b = rows[s];
            float[] c = rows[s + 1 - lag];
            float[] d = rows[s + 1];
            for (int i = 0; i < half; i += STEP) {
                FloatVector xRe = FloatVector.fromArray(S, a, i);
                FloatVector xIm = FloatVector.fromArray(S, a, half + i);
                FloatVector yRe = FloatVector.fromArray(S, b, i);
                FloatVector yIm = FloatVector.fromArray(S, b, half + i);
                FloatVector re = xRe.fma(yRe, xIm.fma(yIm, FloatVector.fromArray(S, sum, i)));
                FloatVector im = xRe.fma(yIm, FloatVector.fromArray(S, sum, half + i));
                FloatVector less = xIm.mul(yRe);
                xRe = FloatVector.fromArray(S, c, i);
                xIm = FloatVector.fromArray(S, c, half + i);
                yRe = FloatVector.fromArray(S, d, i);
                yIm = FloatVector.fromArray(S, d, half + i);
                xRe.fma(yRe, xIm.fma(yIm, re)).intoArray(sum, i);
                xRe.fma(yIm, im).sub(xIm.fma(yRe, less)).intoArray(sum, half + i);
            }
        }
        for (; s < rows.length; s++) {
            float[] a = rows[s - lag];
            float[] b = rows[s];
            for (int i = 0; i < half; i += STEP) {
                FloatVector xRe = FloatVector.fromArray(S, a, i);
                FloatVector xIm = FloatVector.fromArray(S, a, half + i);
                FloatVector yRe = FloatVector.fromArray(S, b, i);
                FloatVector yIm = FloatVector.fromArray(S, b, half + i);
                xRe.fma(yRe, xIm.fma(yIm, FloatVector.fromArray(S, sum, i))).intoArray(sum, i);
                xRe.fma(yIm, FloatVector.fromArray(S, sum, half + i))
                        .sub(xIm.mul(yRe))
                        .intoArray(sum, half + i);
            }
        }
    }

    static void evaluateSeries(float[] even, float[] odd, float[] table, int count, float[] plus, float[] minus) {
        for (int first = 0; first < count; first += 2 * STEP) {
            evaluateTile(even, odd, table, first, plus, minus);
        }
    }

    /** Eight sums at once hide the latency of an FMA. */
    private static void evaluateTile(float[] even, float[] odd, float[] table, int first, float[] plus, float[] minus) {
        int terms = even.length / 2;
        int half = plus.length / 2;
        FloatVector aRe = FloatVector.zero(S);
        FloatVector aIm = FloatVector.zero(S);
        FloatVector bRe = FloatVector.zero(S);
        FloatVector bIm = FloatVector.zero(S);
        FloatVector nextARe = FloatVector.zero(S);
        FloatVector nextAIm = FloatVector.zero(S);
        FloatVector nextBRe = FloatVector.zero(S);
        FloatVector nextBIm = FloatVector.zero(S);
        int at = 2 * terms * (first - first % TILE) + first % TILE;
        for (int k = 0; k < terms; k += VectorKernels.opaqueOne, at += 2 * TILE) {
            FloatVector re = FloatVector.broadcast(S, even[k]);
            FloatVector im = FloatVector.broadcast(S, even[terms + k]);
            FloatVector c = FloatVector.fromArray(S, table, at);
            aRe = c.fma(re, aRe);
            aIm = c.fma(im, aIm);
            c = FloatVector.fromArray(S, table, at + STEP);
            nextARe = c.fma(re, nextARe);
            nextAIm = c.fma(im, nextAIm);
            re = FloatVector.broadcast(S, odd[k]);
            im = FloatVector.broadcast(S, odd[terms + k]);
            FloatVector s = FloatVector.fromArray(S, table, at + TILE);
            bRe = s.fma(re, bRe);
            bIm = s.fma(im, bIm);
            s = FloatVector.fromArray(S, table, at + TILE + STEP);
            nextBRe = s.fma(re, nextBRe);
            nextBIm = s.fma(im, nextBIm);
        }
        aRe.add(bRe).intoArray(plus, first);
        aRe.sub(bRe).intoArray(minus, first);
        aIm.add(bIm).intoArray(plus, half + first);
        aIm.sub(bIm).intoArray(minus, half + first);
        nextARe.add(nextBRe).intoArray(plus, first + STEP);
        nextARe.sub(nextBRe).intoArray(minus, first + STEP);
        nextAIm.add(nextBIm).intoArray(plus, half + first + STEP);
        nextAIm.sub(nextBIm).intoArray(minus, half + first + STEP);
    }
}
