package io.scatterloc.dsp.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, on arrays only, because its buffer methods differ between Java 17 and 25. No vector
 * crosses a method boundary: if C2 declined to inline the call, the vector would be allocated.
 */
final class VectorKernels extends ScalarKernels {
    /**
     * At most 256 bits, which is one batch. This must be the only shape in the process: a second one pollutes the type
     * profiles inside the Vector API, and Java 17 then allocates a vector for every store, at ten times the cost.
     */
    static final VectorSpecies<Float> WIDE =
            FloatVector.SPECIES_PREFERRED.length() >= LANES ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;

    private static final int STEP = WIDE.length();

    /** {@link #STEP} where C2 cannot see it, so that it does not unroll a loop that already fills the registers. */
    private final int opaqueStep = WIDE.length();

    /** A step of 1 for the same purpose. Short loops gain nothing from unrolling, and pay for its extra loops at both ends. */
    static int opaqueOne = 1;

    private VectorKernels() {
        super("Vector API kernels, " + WIDE.vectorBitSize() + " bits wide");
    }

    /** Empty where the JVM would emulate these operations, which is far slower than scalar code. */
    static Optional<Kernels> ifSupported() {
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        boolean fused =
                vm == null || Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
        return fused && FloatVector.SPECIES_PREFERRED.length() >= QUAD
                ? Optional.of(new VectorKernels())
                : Optional.empty();
    }

    @Override
    public boolean vectorised() {
        return true;
    }

    @Override
    public float energy(float[] a, int from, int to) {
        int im = a.length / 2;
        FloatVector sumRe = FloatVector.zero(WIDE);
        FloatVector sumIm = FloatVector.zero(WIDE);
        int end = from + WIDE.loopBound(to - from);
        for (int i = from; i < end; i += STEP) {
            FloatVector aRe = FloatVector.fromArray(WIDE, a, i);
            FloatVector aIm = FloatVector.fromArray(WIDE, a, im + i);
            sumRe = aRe.fma(aRe, sumRe);
            sumIm = aIm.fma(aIm, sumIm);
        }
        return sumRe.add(sumIm).reduceLanes(VectorOperators.ADD) + super.energy(a, end, to);
    }

    @Override
    public void dot(float[] a, float[] b, int shift, int from, int to, float[] out, int at) {
        int aHalf = a.length / 2;
        int bHalf = b.length / 2 + shift;
        FloatVector reRe = FloatVector.zero(WIDE);
        FloatVector imIm = FloatVector.zero(WIDE);
        FloatVector reIm = FloatVector.zero(WIDE);
        FloatVector imRe = FloatVector.zero(WIDE);
        int end = from + WIDE.loopBound(to - from);
        for (int i = from; i < end; i += STEP) {
            FloatVector aRe = FloatVector.fromArray(WIDE, a, i);
            FloatVector aIm = FloatVector.fromArray(WIDE, a, aHalf + i);
            FloatVector bRe = FloatVector.fromArray(WIDE, b, shift + i);
            FloatVector bIm = FloatVector.fromArray(WIDE, b, bHalf + i);
            reRe = aRe.fma(bRe, reRe);
            imIm = aIm.fma(bIm, imIm);
            reIm = aRe.fma(bIm, reIm);
            imRe = aIm.fma(bRe, imRe);
        }
        finishDot(
                a,
                b,
                shift,
                end,
                to,
                reRe.add(imIm).reduceLanes(VectorOperators.ADD),
                reIm.sub(imRe).reduceLanes(VectorOperators.ADD),
                out,
                at);
    }

    @Override
    public void project(float[] direction, float[][] rows, int from, int to, float[] out) {
        int t = from;
        for (; t + 3 <= to; t += 3) {
            projectThree(direction, rows, t, out);
        }
        super.project(direction, rows, t, to, out);
    }

    /** Three rows for each load of the direction, which also gives enough sums to hide the latency of an FMA. */
    private void projectThree(float[] direction, float[][] rows, int t, float[] out) {
        int half = direction.length / 2;
        float[] a = rows[t];
        float[] b = rows[t + 1];
        float[] c = rows[t + 2];
        FloatVector aSumRe = FloatVector.zero(WIDE);
        FloatVector aSumIm = FloatVector.zero(WIDE);
        FloatVector bSumRe = FloatVector.zero(WIDE);
        FloatVector bSumIm = FloatVector.zero(WIDE);
        FloatVector cSumRe = FloatVector.zero(WIDE);
        FloatVector cSumIm = FloatVector.zero(WIDE);
        int end = WIDE.loopBound(half);
        for (int i = 0; i < end; i += opaqueStep) {
            FloatVector re = FloatVector.fromArray(WIDE, direction, i);
            FloatVector im = FloatVector.fromArray(WIDE, direction, half + i);
            FloatVector imNegated = im.neg();
            FloatVector aRe = FloatVector.fromArray(WIDE, a, i);
            FloatVector aIm = FloatVector.fromArray(WIDE, a, half + i);
            aSumRe = aRe.fma(re, aIm.fma(im, aSumRe));
            aSumIm = aIm.fma(re, aRe.fma(imNegated, aSumIm));
            FloatVector bRe = FloatVector.fromArray(WIDE, b, i);
            FloatVector bIm = FloatVector.fromArray(WIDE, b, half + i);
            bSumRe = bRe.fma(re, bIm.fma(im, bSumRe));
            bSumIm = bIm.fma(re, bRe.fma(imNegated, bSumIm));
            FloatVector cRe = FloatVector.fromArray(WIDE, c, i);
            FloatVector cIm = FloatVector.fromArray(WIDE, c, half + i);
            cSumRe = cRe.fma(re, cIm.fma(im, cSumRe));
            cSumIm = cIm.fma(re, cRe.fma(imNegated, cSumIm));
        }
        finishDot(
                direction,
                a,
                0,
                end,
                half,
                aSumRe.reduceLanes(VectorOperators.ADD),
                aSumIm.reduceLanes(VectorOperators.ADD),
                out,
                t);
        finishDot(
                direction,
                b,
                0,
                end,
                half,
                bSumRe.reduceLanes(VectorOperators.ADD),
                bSumIm.reduceLanes(VectorOperators.ADD),
                out,
                t + 1);
        finishDot(
                direction,
                c,
                0,
                end,
                half,
                cSumRe.reduceLanes(VectorOperators.ADD),
                cSumIm.reduceLanes(VectorOperators.ADD),
                out,
                t + 2);
    }

    @Override
    public void addScaled(float[] sum, float[] x, int shift, int from, int to, float re, float im) {
        int sumHalf = sum.length / 2;
        int xHalf = x.length / 2 + shift;
        FloatVector wRe = FloatVector.broadcast(WIDE, re);
        FloatVector wIm = FloatVector.broadcast(WIDE, im);
        FloatVector wImNegated = FloatVector.broadcast(WIDE, -im);
        int end = from + WIDE.loopBound(to - from);
        for (int i = from; i < end; i += STEP) {
            FloatVector xRe = FloatVector.fromArray(WIDE, x, shift + i);
            FloatVector xIm = FloatVector.fromArray(WIDE, x, xHalf + i);
            xRe.fma(wRe, xIm.fma(wImNegated, FloatVector.fromArray(WIDE, sum, i)))
                    .intoArray(sum, i);
            xIm.fma(wRe, xRe.fma(wIm, FloatVector.fromArray(WIDE, sum, sumHalf + i)))
                    .intoArray(sum, sumHalf + i);
        }
        super.addScaled(sum, x, shift, end, to, re, im);
    }

    @Override
    public void combine(float[] sum, float[][] rows, float[] weights, int from, int to, int start, int end) {
        int t = from;
        for (; t + 3 <= to; t += 3) {
            combineThree(sum, rows, weights, t, start, end);
        }
        super.combine(sum, rows, weights, t, to, start, end);
    }

    /** Three rows for each load and store of the sum: as many weights as the registers hold. */
    private void combineThree(float[] sum, float[][] rows, float[] weights, int t, int start, int end) {
        int half = sum.length / 2;
        int weightsHalf = weights.length / 2;
        float[] a = rows[t];
        float[] b = rows[t + 1];
        float[] c = rows[t + 2];
        FloatVector uRe = FloatVector.broadcast(WIDE, weights[t]);
        FloatVector uIm = FloatVector.broadcast(WIDE, weights[weightsHalf + t]);
        FloatVector vRe = FloatVector.broadcast(WIDE, weights[t + 1]);
        FloatVector vIm = FloatVector.broadcast(WIDE, weights[weightsHalf + t + 1]);
        FloatVector wRe = FloatVector.broadcast(WIDE, weights[t + 2]);
        FloatVector wIm = FloatVector.broadcast(WIDE, weights[weightsHalf + t + 2]);
        int whole = start + WIDE.loopBound(end - start);
        for (int i = start; i < whole; i += STEP) {
            FloatVector aRe = FloatVector.fromArray(WIDE, a, i);
            FloatVector bRe = FloatVector.fromArray(WIDE, b, i);
            FloatVector cRe = FloatVector.fromArray(WIDE, c, i);
            FloatVector re = aRe.fma(uRe, bRe.fma(vRe, cRe.fma(wRe, FloatVector.fromArray(WIDE, sum, i))));
            FloatVector im = FloatVector.fromArray(WIDE, sum, half + i).sub(aRe.fma(uIm, bRe.fma(vIm, cRe.mul(wIm))));
            FloatVector aIm = FloatVector.fromArray(WIDE, a, half + i);
            FloatVector bIm = FloatVector.fromArray(WIDE, b, half + i);
            FloatVector cIm = FloatVector.fromArray(WIDE, c, half + i);
            aIm.fma(uIm, bIm.fma(vIm, cIm.fma(wIm, re))).intoArray(sum, i);
            aIm.fma(uRe, bIm.fma(vRe, cIm.fma(wRe, im))).intoArray(sum, half + i);
        }
        for (int k = t; k < t + 3 && whole < end; k++) {
            super.addScaled(sum, rows[k], 0, whole, end, weights[k], -weights[weightsHalf + k]);
        }
    }

    @Override
    public double addDeviations(float[] sum, float[] origin, float[][] rows, int from, int to) {
        double squares = 0;
        for (int t = from; t < to; t += 3) { // The origin stands in for a missing row, and adds nothing.
            squares += addThreeDeviations(
                    sum, origin, rows[t], t + 1 < to ? rows[t + 1] : origin, t + 2 < to ? rows[t + 2] : origin);
        }
        return squares + addDeviationsFrom(WIDE.loopBound(sum.length), sum, origin, rows, from, to);
    }

    private static float addThreeDeviations(float[] sum, float[] origin, float[] a, float[] b, float[] c) {
        FloatVector squares = FloatVector.zero(WIDE);
        int end = WIDE.loopBound(sum.length);
        for (int i = 0; i < end; i += STEP) {
            FloatVector centre = FloatVector.fromArray(WIDE, origin, i);
            FloatVector u = FloatVector.fromArray(WIDE, a, i).sub(centre);
            FloatVector v = FloatVector.fromArray(WIDE, b, i).sub(centre);
            FloatVector w = FloatVector.fromArray(WIDE, c, i).sub(centre);
            u.add(v).add(w).add(FloatVector.fromArray(WIDE, sum, i)).intoArray(sum, i);
            squares = squares.add(u.fma(u, v.fma(v, w.mul(w))));
        }
        return squares.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void addOuter(float[] matrix, float[] x, float[] y, int tones) {
        VectorBands.addOuter(matrix, x, y, tones);
    }

    @Override
    public void addDiagonals(float[] sums, float[] a, float[] b, int tones) {
        VectorBands.addDiagonals(sums, a, b, tones);
    }

    @Override
    public void addDiagonalForms(float[] sums, float[] matrix, float[] x, float[] y, int tones) {
        VectorBands.addDiagonalForms(sums, matrix, x, y, tones);
    }

    @Override
    public void evaluateSeries(float[] even, float[] odd, float[] table, int count, float[] plus, float[] minus) {
        VectorBands.evaluateSeries(even, odd, table, count, plus, minus);
    }

    @Override
    public void multiply(float[] a, float[] b) {
        int half = a.length / 2;
        int end = WIDE.loopBound(half);
        for (int i = 0; i < end; i += STEP) {
            FloatVector aRe = FloatVector.fromArray(WIDE, a, i);
            FloatVector aIm = FloatVector.fromArray(WIDE, a, half + i);
            FloatVector bRe = FloatVector.fromArray(WIDE, b, i);
            FloatVector bIm = FloatVector.fromArray(WIDE, b, half + i);
            aRe.mul(bRe).sub(aIm.mul(bIm)).intoArray(a, i);
            aRe.fma(bIm, aIm.mul(bRe)).intoArray(a, half + i);
        }
        multiplyFrom(a, b, end);
    }

    @Override
    public void addLagProducts(float[] sum, float[][] rows, int lag) {
        VectorBands.addLagProducts(sum, rows, lag);
    }

    @Override
    public void addPower(float[] sum, float[] x, int count) {
        int half = x.length / 2;
        int end = WIDE.loopBound(count);
        for (int i = 0; i < end; i += STEP) {
            FloatVector re = FloatVector.fromArray(WIDE, x, i);
            FloatVector im = FloatVector.fromArray(WIDE, x, half + i);
            re.fma(re, im.fma(im, FloatVector.fromArray(WIDE, sum, i))).intoArray(sum, i);
        }
        addPower(sum, x, end, count);
    }

    @Override
    public void correlate(float[] x, int offset, float[] taps, float[] out, int count) {
        int half = x.length / 2;
        int i = 0;
        for (; i + 2 * STEP <= count; i += 2 * STEP) { // Four sums at once hide the latency of an FMA.
            FloatVector firstRe = FloatVector.zero(WIDE);
            FloatVector firstIm = FloatVector.zero(WIDE);
            FloatVector secondRe = FloatVector.zero(WIDE);
            FloatVector secondIm = FloatVector.zero(WIDE);
            for (int k = 0; k < taps.length; k++) {
                FloatVector tap = FloatVector.broadcast(WIDE, taps[k]);
                int at = offset + i + k;
                firstRe = FloatVector.fromArray(WIDE, x, at).fma(tap, firstRe);
                secondRe = FloatVector.fromArray(WIDE, x, at + STEP).fma(tap, secondRe);
                firstIm = FloatVector.fromArray(WIDE, x, half + at).fma(tap, firstIm);
                secondIm = FloatVector.fromArray(WIDE, x, half + at + STEP).fma(tap, secondIm);
            }
            firstRe.intoArray(out, i);
            secondRe.intoArray(out, i + STEP);
            firstIm.intoArray(out, out.length / 2 + i);
            secondIm.intoArray(out, out.length / 2 + i + STEP);
        }
        correlate(x, offset, taps, out, i, count);
    }

    @Override
    public void fold(int[] words, int low, int high, FoldShape shape, float[] out) {
        if (STEP != LANES) {
            super.fold(words, low, high, shape, out);
        } else {
            VectorFolds.fold(words, low, high, shape, out);
        }
    }

    @Override
    public void foldWeighted(int[] words, int low, int high, FoldShape shape, float[] weights, float[] out) {
        if (STEP != LANES) {
            super.foldWeighted(words, low, high, shape, weights, out);
        } else {
            VectorFolds.foldWeighted(words, low, high, shape, weights, out);
        }
    }

    @Override
    public void foldQuiet(int[] words, int low, int high, FoldShape shape, float[] out) {
        if (STEP != LANES || shape.periods() != 5) {
            fold(words, low, high, shape, out);
        } else {
            VectorFolds.foldFiveQuiet(words, low, high, shape, out);
        }
    }

    @Override
    public void weave(float[][] rows, int steps, float[] batch) {
        if (STEP != LANES) {
            super.weave(rows, steps, batch);
        } else {
            super.weave(rows, 1, batch);
            VectorFolds.weaveFromSecond(rows, steps, batch);
        }
    }

    @Override
    public BatchFft fft(int points) {
        return new VectorFft(points);
    }

    @Override
    public void pickTones(float[] batch, int[] slots, int firstLane, int antennas, float[] rotors, float[] out) {
        int batchHalf = batch.length / 2;
        int rotorsHalf = rotors.length / 2;
        int outHalf = out.length / 2;
        int count = wholeVectors(slots.length, antennas);
        int at = 0;
        for (int k = 0; k < count; k++) {
            int slot = slots[k] + firstLane;
            FloatVector re = FloatVector.fromArray(WIDE, batch, slot);
            FloatVector im = FloatVector.fromArray(WIDE, batch, batchHalf + slot);
            FloatVector cos = FloatVector.broadcast(WIDE, rotors[k]);
            FloatVector sin = FloatVector.broadcast(WIDE, rotors[rotorsHalf + k]);
            re.mul(cos).sub(im.mul(sin)).intoArray(out, at);
            re.fma(sin, im.mul(cos)).intoArray(out, outHalf + at);
            at += antennas;
        }
        pickTonesFrom(count, batch, slots, firstLane, antennas, rotors, out);
    }

    /**
     * How many of a list of items, each of this many antennas, can be written as one vector each. The lanes beyond an
     * item's own hold rubbish, which the next item overwrites; so the last ones are left to scalar code.
     */
    private static int wholeVectors(int items, int antennas) {
        return antennas > STEP ? 0 : Math.max(0, items - (STEP - 1) / antennas);
    }

    @Override
    public void sumTones(float[] tones, int[] ends, float[] gains, int antennas, float[] out) {
        int half = tones.length / 2;
        int count = wholeVectors(ends.length, antennas);
        int at = 0;
        for (int run = 0; run < count; run++) {
            FloatVector re = FloatVector.zero(WIDE);
            FloatVector im = FloatVector.zero(WIDE);
            for (int end = ends[run] * antennas; at < end; at += antennas) {
                re = re.add(FloatVector.fromArray(WIDE, tones, at));
                im = im.add(FloatVector.fromArray(WIDE, tones, half + at));
            }
            FloatVector gain = FloatVector.broadcast(WIDE, gains[run]);
            re.mul(gain).intoArray(out, run * antennas);
            im.mul(gain).intoArray(out, out.length / 2 + run * antennas);
        }
        sumTonesFrom(count, tones, ends, gains, antennas, out);
    }
}
