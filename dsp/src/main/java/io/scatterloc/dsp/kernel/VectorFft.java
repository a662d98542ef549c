package io.scatterloc.dsp.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A mixed-radix FFT by decimation in frequency, with one signal in each SIMD lane. No value ever changes lane, so there
 * are no shuffles, and the digit-reversed order of the result is left to {@link #slot}.
 */
final class VectorFft implements BatchFft {
    private static final VectorSpecies<Float> S = VectorKernels.WIDE;
    private static final int LANES = Kernels.LANES;

    private final int points;
    private final int[] radices;
    private final float[] cos;
    private final float[] sin;
    private final float[] scratch;

    /** For each radix-4 pass and butterfly: where its first input lies, and the cosines and sines of its three twiddles. */
    private final int[][] firsts;

    private final float[][] twiddles;

    VectorFft(int points) {
        this.points = points;
        radices = factors(points);
        cos = new float[points];
        sin = new float[points];
        for (int k = 0; k < points; k++) {
            cos[k] = (float) Math.cos(-2 * Math.PI * k / points);
            sin[k] = (float) Math.sin(-2 * Math.PI * k / points);
        }
        scratch = new float[2 * LANES * Arrays.stream(radices).max().orElse(1)];
        firsts = new int[radices.length][];
        twiddles = new float[radices.length][];
        for (int pass = 0, length = points; pass < radices.length; length /= radices[pass++]) {
            if (radices[pass] == 4) {
                tabulate(pass, length);
            }
        }
    }

    private void tabulate(int pass, int length) {
        int parts = LANES / S.length();
        int leg = length / 4;
        firsts[pass] = new int[points / 4 * parts];
        twiddles[pass] = new float[6 * firsts[pass].length];
        for (int i = 0; i < firsts[pass].length; i++) {
            int j = i / parts % leg;
            firsts[pass][i] = (i / parts / leg * length + j) * LANES + i % parts * S.length();
            for (int k = 1; k < 4; k++) {
                twiddles[pass][6 * i + 2 * k - 2] = cos[k * j * (points / length)];
                twiddles[pass][6 * i + 2 * k - 1] = sin[k * j * (points / length)];
            }
        }
    }

    /** Fours come last, because the last pass needs no twiddles and radix 4 has a form without them. */
    private static int[] factors(int points) {
        List<Integer> found = new ArrayList<>();
        int rest = points;
        for (; rest % 4 == 0; rest /= 4) {
            found.add(4);
        }
        for (int radix = 2; rest > 1; radix++) {
            for (; rest % radix == 0; rest /= radix) {
                found.add(0, radix);
            }
        }
        return found.stream().mapToInt(Integer::intValue).toArray();
    }

    @Override
    public int slot(int bin) {
        int position = 0;
        int length = points;
        for (int radix : radices) {
            length /= radix;
            position += bin % radix * length;
            bin /= radix;
        }
        return position * LANES;
    }

    @Override
    public void forward(float[] batch) {
        int length = points;
        for (int pass = 0; pass < radices.length; pass++) {
            int radix = radices[pass];
            if (radix != 4) {
                anyRadix(batch, length, radix);
            } else if (length == 4) {
                lastRadix4(batch);
            } else {
                radix4(batch, length / 4 * LANES, firsts[pass], twiddles[pass]);
            }
            length /= radix;
        }
    }

    private static void radix4(float[] x, int leg, int[] firsts, float[] twiddles) {
        int im = x.length / 2;
        for (int i = 0; i < firsts.length; i++) {
            int a = firsts[i];
            int b = a + leg;
            int c = b + leg;
            int d = c + leg;
            FloatVector aRe = FloatVector.fromArray(S, x, a);
            FloatVector cRe = FloatVector.fromArray(S, x, c);
            FloatVector bRe = FloatVector.fromArray(S, x, b);
            FloatVector dRe = FloatVector.fromArray(S, x, d);
            FloatVector aIm = FloatVector.fromArray(S, x, im + a);
            FloatVector cIm = FloatVector.fromArray(S, x, im + c);
            FloatVector bIm = FloatVector.fromArray(S, x, im + b);
            FloatVector dIm = FloatVector.fromArray(S, x, im + d);
            FloatVector evenRe = aRe.add(cRe);
            FloatVector oddRe = bRe.add(dRe);
            FloatVector acRe = aRe.sub(cRe);
            FloatVector bdRe = bRe.sub(dRe);
            FloatVector evenIm = aIm.add(cIm);
            FloatVector oddIm = bIm.add(dIm);
            FloatVector acIm = aIm.sub(cIm);
            FloatVector bdIm = bIm.sub(dIm);
            evenRe.add(oddRe).intoArray(x, a);
            evenIm.add(oddIm).intoArray(x, im + a);
            FloatVector re2 = evenRe.sub(oddRe);
            FloatVector im2 = evenIm.sub(oddIm);
            FloatVector c2 = FloatVector.broadcast(S, twiddles[6 * i + 2]);
            FloatVector s2 = FloatVector.broadcast(S, twiddles[6 * i + 3]);
            re2.mul(c2).sub(im2.mul(s2)).intoArray(x, c);
            re2.fma(s2, im2.mul(c2)).intoArray(x, im + c);
            FloatVector re1 = acRe.add(bdIm);
            FloatVector im1 = acIm.sub(bdRe);
            FloatVector c1 = FloatVector.broadcast(S, twiddles[6 * i]);
            FloatVector s1 = FloatVector.broadcast(S, twiddles[6 * i + 1]);
            re1.mul(c1).sub(im1.mul(s1)).intoArray(x, b);
            re1.fma(s1, im1.mul(c1)).intoArray(x, im + b);
            FloatVector re3 = acRe.sub(bdIm);
            FloatVector im3 = acIm.add(bdRe);
            FloatVector c3 = FloatVector.broadcast(S, twiddles[6 * i + 4]);
            FloatVector s3 = FloatVector.broadcast(S, twiddles[6 * i + 5]);
            re3.mul(c3).sub(im3.mul(s3)).intoArray(x, d);
            re3.fma(s3, im3.mul(c3)).intoArray(x, im + d);
        }
    }

    private void lastRadix4(float[] x) {
        int end = points * LANES;
        int im = x.length / 2;
        for (int lane = 0; lane < LANES; lane += S.length()) {
            for (int a = lane; a < end; a += 4 * LANES) {
                FloatVector aRe = FloatVector.fromArray(S, x, a);
                FloatVector bRe = FloatVector.fromArray(S, x, a + LANES);
                FloatVector cRe = FloatVector.fromArray(S, x, a + 2 * LANES);
                FloatVector dRe = FloatVector.fromArray(S, x, a + 3 * LANES);
                FloatVector aIm = FloatVector.fromArray(S, x, im + a);
                FloatVector bIm = FloatVector.fromArray(S, x, im + a + LANES);
                FloatVector cIm = FloatVector.fromArray(S, x, im + a + 2 * LANES);
                FloatVector dIm = FloatVector.fromArray(S, x, im + a + 3 * LANES);
                FloatVector evenRe = aRe.add(cRe);
                FloatVector oddRe = bRe.add(dRe);
                FloatVector acRe = aRe.sub(cRe);
                FloatVector bdRe = bRe.sub(dRe);
                FloatVector evenIm = aIm.add(cIm);
                FloatVector oddIm = bIm.add(dIm);
                FloatVector acIm = aIm.sub(cIm);
                FloatVector bdIm = bIm.sub(dIm);
                evenRe.add(oddRe).intoArray(x, a);
                acRe.add(bdIm).intoArray(x, a + LANES);
                evenRe.sub(oddRe).intoArray(x, a + 2 * LANES);
                acRe.sub(bdIm).intoArray(x, a + 3 * LANES);
                evenIm.add(oddIm).intoArray(x, im + a);
                acIm.sub(bdRe).intoArray(x, im + a + LANES);
                evenIm.sub(oddIm).intoArray(x, im + a + 2 * LANES);
                acIm.add(bdRe).intoArray(x, im + a + 3 * LANES);
            }
        }
    }

    private void anyRadix(float[] x, int length, int radix) {
        int leg = length / radix;
        for (int start = 0; start < points; start += length) {
            for (int j = 0; j < leg; j++) {
                for (int lane = 0; lane < LANES; lane += S.length()) {
                    butterfly(x, (start + j) * LANES + lane, leg * LANES, radix, j * (points / length));
                }
            }
        }
    }

    /** A direct DFT of one butterfly's inputs, with the twiddle folded into its coefficients. */
    private void butterfly(float[] x, int first, int leg, int radix, int twiddle) {
        int im = x.length / 2;
        for (int i = 0; i < radix; i++) {
            FloatVector.fromArray(S, x, first + i * leg).intoArray(scratch, 2 * i * LANES);
            FloatVector.fromArray(S, x, im + first + i * leg).intoArray(scratch, (2 * i + 1) * LANES);
        }
        int turn = points / radix;
        for (int out = 0; out < radix; out++) {
            FloatVector sumRe = FloatVector.zero(S);
            FloatVector sumIm = FloatVector.zero(S);
            int k = out * twiddle;
            for (int i = 0; i < radix; i++) {
                FloatVector inRe = FloatVector.fromArray(S, scratch, 2 * i * LANES);
                FloatVector inIm = FloatVector.fromArray(S, scratch, (2 * i + 1) * LANES);
                FloatVector c = FloatVector.broadcast(S, cos[k]);
                FloatVector s = FloatVector.broadcast(S, sin[k]);
                sumRe = inRe.fma(c, sumRe).sub(inIm.mul(s));
                sumIm = inRe.fma(s, inIm.fma(c, sumIm));
                k += out * turn;
                k -= k >= points ? points : 0;
            }
            sumRe.intoArray(x, first + out * leg);
            sumIm.intoArray(x, im + first + out * leg);
        }
    }
}
