package io.scatterloc.dsp.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The SIMD kernels for quadratic forms over tones, whose data come in whole batches of {@link Kernels#LANES}. */
final class VectorBands {
    private static final VectorSpecies<Float> S = VectorKernels.WIDE;
    private static final int STEP = S.length();
    private static final int LANES = Kernels.LANES;

    private VectorBands() {}

    static void addOuter(float[] sum, float[] x, int[] xAt, float[] y, int[] yAt) {
        int half = sum.length / 2;
        int xHalf = x.length / 2;
        int yHalf = y.length / 2;
        for (int i = 0; i < xAt.length; i++) {
            FloatVector xRe = FloatVector.broadcast(S, x[xAt[i]]);
            FloatVector xIm = FloatVector.broadcast(S, x[xHalf + xAt[i]]);
            for (int lane = 0; lane < LANES; lane += STEP) {
                int at = i * LANES + lane;
                FloatVector yRe = FloatVector.fromArray(S, y, yAt[i] + lane);
                FloatVector yIm = FloatVector.fromArray(S, y, yHalf + yAt[i] + lane);
                xRe.fma(yRe, xIm.fma(yIm, FloatVector.fromArray(S, sum, at))).intoArray(sum, at);
                xRe.fma(yIm, FloatVector.fromArray(S, sum, half + at))
                        .sub(xIm.mul(yRe))
                        .intoArray(sum, half + at);
            }
        }
    }

    static void addRunProducts(float[] sums, float[] a, float[] b, int[] ends) {
        for (int run = 0; run < ends.length; run++) {
            for (int lane = 0; lane < LANES; lane += STEP) {
                addRun(
                        sums,
                        run * LANES + lane,
                        a,
                        b,
                        (run == 0 ? 0 : ends[run - 1]) * LANES + lane,
                        ends[run] * LANES);
            }
        }
    }

    private static void addRun(float[] sums, int at, float[] a, float[] b, int from, int to) {
        int aHalf = a.length / 2;
        int bHalf = b.length / 2;
        FloatVector reRe = FloatVector.fromArray(S, sums, at);
        FloatVector reIm = FloatVector.fromArray(S, sums, sums.length / 2 + at);
        FloatVector imIm = FloatVector.zero(S);
        FloatVector imRe = FloatVector.zero(S);
        for (int i = from; i < to; i += LANES) {
            FloatVector aRe = FloatVector.fromArray(S, a, i);
            FloatVector aIm = FloatVector.fromArray(S, a, aHalf + i);
            FloatVector bRe = FloatVector.fromArray(S, b, i);
            FloatVector bIm = FloatVector.fromArray(S, b, bHalf + i);
            reRe = aRe.fma(bRe, reRe);
            imIm = aIm.fma(bIm, imIm);
            reIm = aRe.fma(bIm, reIm);
            imRe = aIm.fma(bRe, imRe);
        }
        reRe.sub(imIm).intoArray(sums, at);
        reIm.add(imRe).intoArray(sums, sums.length / 2 + at);
    }

    static void evaluateSeries(float[] weights, float[] table, int count, float[] out) {
        for (int first = 0; first < count; first += 4 * STEP) {
            evaluateTile(weights, table, first, out);
        }
    }

    /** Eight sums at once hide the latency of an FMA. */
    private static void evaluateTile(float[] weights, float[] table, int first, float[] out) {
        int terms = weights.length / 2;
        int half = out.length / 2;
        FloatVector aRe = FloatVector.zero(S);
        FloatVector aIm = FloatVector.zero(S);
        FloatVector bRe = FloatVector.zero(S);
        FloatVector bIm = FloatVector.zero(S);
        FloatVector cRe = FloatVector.zero(S);
        FloatVector cIm = FloatVector.zero(S);
        FloatVector dRe = FloatVector.zero(S);
        FloatVector dIm = FloatVector.zero(S);
        for (int k = 0, at = first; k < terms; k++, at += half) {
            FloatVector re = FloatVector.broadcast(S, weights[k]);
            FloatVector im = FloatVector.broadcast(S, weights[terms + k]);
            FloatVector a = FloatVector.fromArray(S, table, at);
            aRe = a.fma(re, aRe);
            aIm = a.fma(im, aIm);
            FloatVector b = FloatVector.fromArray(S, table, at + STEP);
            bRe = b.fma(re, bRe);
            bIm = b.fma(im, bIm);
            FloatVector c = FloatVector.fromArray(S, table, at + 2 * STEP);
            cRe = c.fma(re, cRe);
            cIm = c.fma(im, cIm);
            FloatVector d = FloatVector.fromArray(S, table, at + 3 * STEP);
            dRe = d.fma(re, dRe);
            dIm = d.fma(im, dIm);
        }
        aRe.intoArray(out, first);
        bRe.intoArray(out, first + STEP);
        cRe.intoArray(out, first + 2 * STEP);
        dRe.intoArray(out, first + 3 * STEP);
        aIm.intoArray(out, half + first);
        bIm.intoArray(out, half + first + STEP);
        cIm.intoArray(out, half + first + 2 * STEP);
        dIm.intoArray(out, half + first + 3 * STEP);
    }
}
