package io.scatterloc.dsp.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The SIMD kernels that move four neighbouring values at a time, usually four antennas, in 128-bit vectors. */
final class QuadKernels {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_128;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_128;

    /**
     * Flipping this bit turns I into the unsigned I + 32768, so a word is 65536·Q + I + 32768. The sum of I then follows
     * from the sums of the words and of Q, which takes one shift a word in place of three.
     */
    private static final int I_SIGN = 0x8000;

    private QuadKernels() {}

    static void fold(int[] words, int wordOffset, FoldShape shape, float[] out, int outOffset) {
        int half = out.length / 2;
        int periods = shape.periods();
        int periodStep = shape.periodStep();
        for (int q = 0; q < shape.quads(); q++) {
            IntVector whole = IntVector.broadcast(INTS, -I_SIGN * periods);
            IntVector im = IntVector.zero(INTS);
            for (int p = 0; p < periods; p++) {
                IntVector word = IntVector.fromArray(INTS, words, wordOffset + p * periodStep + q * shape.wordStep());
                whole = whole.add(word.lanewise(VectorOperators.XOR, I_SIGN));
                im = im.add(word.lanewise(VectorOperators.ASHR, 16));
            }
            int at = outOffset + q * shape.outStep();
            ((FloatVector) whole.sub(im.lanewise(VectorOperators.LSHL, 16)).convert(VectorOperators.I2F, 0))
                    .intoArray(out, at);
            ((FloatVector) im.convert(VectorOperators.I2F, 0)).intoArray(out, half + at);
        }
    }

    /** {@link #fold} for four periods, where the inner loop would cost more than its body. */
    static void foldFour(int[] words, int wordOffset, FoldShape shape, float[] out, int outOffset) {
        int half = out.length / 2;
        int periodStep = shape.periodStep();
        int wordStep = shape.wordStep();
        int outStep = shape.outStep();
        IntVector sign = IntVector.broadcast(INTS, I_SIGN);
        IntVector bias = IntVector.broadcast(INTS, 4 * I_SIGN);
        int from = wordOffset;
        int at = outOffset;
        for (int left = shape.quads(); left > 0; left--) {
            IntVector a = IntVector.fromArray(INTS, words, from).lanewise(VectorOperators.XOR, sign);
            IntVector b = IntVector.fromArray(INTS, words, from + periodStep).lanewise(VectorOperators.XOR, sign);
            IntVector c =
                    IntVector.fromArray(INTS, words, from + 2 * periodStep).lanewise(VectorOperators.XOR, sign);
            IntVector d =
                    IntVector.fromArray(INTS, words, from + 3 * periodStep).lanewise(VectorOperators.XOR, sign);
            IntVector im = a.lanewise(VectorOperators.ASHR, 16)
                    .add(b.lanewise(VectorOperators.ASHR, 16))
                    .add(c.lanewise(VectorOperators.ASHR, 16).add(d.lanewise(VectorOperators.ASHR, 16)));
            IntVector re = a.add(b).add(c.add(d)).sub(bias).sub(im.lanewise(VectorOperators.LSHL, 16));
            ((FloatVector) re.convert(VectorOperators.I2F, 0)).intoArray(out, at);
            ((FloatVector) im.convert(VectorOperators.I2F, 0)).intoArray(out, half + at);
            from += wordStep;
            at += outStep;
        }
    }

    static void foldWeighted(
            int[] words, int wordOffset, FoldShape shape, float[] weights, float[] out, int outOffset) {
        int half = out.length / 2;
        int quads = shape.quads();
        int periodStep = shape.periodStep();
        for (int q = 0; q < quads; q++) {
            FloatVector re = FloatVector.zero(FLOATS);
            FloatVector im = FloatVector.zero(FLOATS);
            int from = wordOffset + q * shape.wordStep();
            for (int w = q * Kernels.QUAD; w < weights.length; w += quads * Kernels.QUAD) {
                IntVector word = IntVector.fromArray(INTS, words, from);
                FloatVector weight = FloatVector.fromArray(FLOATS, weights, w);
                re = ((FloatVector) word.lanewise(VectorOperators.LSHL, 16)
                                .lanewise(VectorOperators.ASHR, 16)
                                .convert(VectorOperators.I2F, 0))
                        .fma(weight, re);
                im = ((FloatVector) word.lanewise(VectorOperators.ASHR, 16).convert(VectorOperators.I2F, 0))
                        .fma(weight, im);
                from += periodStep;
            }
            int at = outOffset + q * shape.outStep();
            re.intoArray(out, at);
            im.intoArray(out, half + at);
        }
    }

    static void pickTones(
            float[] batch, int[] slots, int lane, float[] rotors, float[] out, int antenna, int antennas) {
        int batchHalf = batch.length / 2;
        int rotorsHalf = rotors.length / 2;
        int outHalf = out.length / 2;
        int at = antenna;
        for (int k = 0; k < slots.length; k++) {
            FloatVector re = FloatVector.fromArray(FLOATS, batch, slots[k] + lane);
            FloatVector im = FloatVector.fromArray(FLOATS, batch, batchHalf + slots[k] + lane);
            FloatVector cos = FloatVector.broadcast(FLOATS, rotors[k]);
            FloatVector sin = FloatVector.broadcast(FLOATS, rotors[rotorsHalf + k]);
            re.mul(cos).sub(im.mul(sin)).intoArray(out, at);
            re.fma(sin, im.mul(cos)).intoArray(out, outHalf + at);
            at += antennas;
        }
    }

    static void sumTones(float[] tones, int[] ends, float[] gains, float[] out, int antenna, int antennas) {
        int half = tones.length / 2;
        int at = antenna;
        for (int run = 0; run < ends.length; run++) {
            FloatVector re = FloatVector.zero(FLOATS);
            FloatVector im = FloatVector.zero(FLOATS);
            for (int end = ends[run] * antennas; at < end; at += antennas) {
                re = re.add(FloatVector.fromArray(FLOATS, tones, at));
                im = im.add(FloatVector.fromArray(FLOATS, tones, half + at));
            }
            FloatVector gain = FloatVector.broadcast(FLOATS, gains[run]);
            re.mul(gain).intoArray(out, run * antennas + antenna);
            im.mul(gain).intoArray(out, out.length / 2 + run * antennas + antenna);
        }
    }
}
