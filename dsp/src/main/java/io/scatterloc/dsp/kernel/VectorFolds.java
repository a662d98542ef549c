package io.scatterloc.dsp.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The folds, for 256-bit vectors. Two quads come together without a shuffle: the second is loaded from a quad early,
 * which puts it in the high lanes, and blended in.
 */
final class VectorFolds {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_256;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_256;
    private static final int LANES = Kernels.LANES;
    private static final int[] HIGH_LANES = {0, 0, 0, 0, 1, 1, 1, 1};

    private static final int[] PLACES_IN_QUAD = {0, 1, 2, 3, 0, 1, 2, 3};

    /**
     * Flipping this bit turns I into the unsigned I + 32768, so a word is 65536·Q + I + 32768. The sum of I then follows
     * from the sums of the words and of Q, which takes one shift a word in place of three.
     */
    private static final int I_SIGN = 0x8000;

    private VectorFolds() {}

    static void fold(int[] words, int low, int high, FoldShape shape, float[] out) {
        int half = out.length / 2;
        int apart = high - Kernels.QUAD - low;
        int periodWords = shape.periodWords();
        VectorMask<Integer> upper = IntVector.fromArray(INTS, HIGH_LANES, 0).eq(IntVector.broadcast(INTS, 1));
        IntVector sign = IntVector.broadcast(INTS, I_SIGN);
        for (int n = 0; n < shape.steps(); n++) {
            IntVector whole = IntVector.broadcast(INTS, -I_SIGN * shape.periods());
            IntVector im = IntVector.zero(INTS);
            int first = low + n * shape.stepWords();
            for (int at = first; at < first + shape.periods() * periodWords; at += periodWords) {
                IntVector word =
                        IntVector.fromArray(INTS, words, at).blend(IntVector.fromArray(INTS, words, at + apart), upper);
                whole = whole.add(word.lanewise(VectorOperators.XOR, sign));
                im = im.add(word.lanewise(VectorOperators.ASHR, 16));
            }
            ((FloatVector) whole.sub(im.lanewise(VectorOperators.LSHL, 16)).convert(VectorOperators.I2F, 0))
                    .intoArray(out, n * LANES);
            ((FloatVector) im.convert(VectorOperators.I2F, 0)).intoArray(out, half + n * LANES);
        }
    }

    /** Adds I and Q as they lie, in 16-bit lanes, and splits them once. It is unrolled for the usual five periods. */
    static void foldFiveQuiet(int[] words, int low, int high, FoldShape shape, float[] out) {
        int half = out.length / 2;
        int period = shape.periodWords();
        int step = shape.stepWords();
        VectorMask<Integer> upper = IntVector.fromArray(INTS, HIGH_LANES, 0).eq(IntVector.broadcast(INTS, 1));
        int a = low;
        int b = high - Kernels.QUAD;
        for (int n = 0, end = shape.steps() * LANES; n < end; n += LANES) {
            IntVector first = IntVector.fromArray(INTS, words, a)
                    .reinterpretAsShorts()
                    .add(IntVector.fromArray(INTS, words, a + period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, a + 2 * period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, a + 3 * period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, a + 4 * period).reinterpretAsShorts())
                    .reinterpretAsInts();
            IntVector second = IntVector.fromArray(INTS, words, b)
                    .reinterpretAsShorts()
                    .add(IntVector.fromArray(INTS, words, b + period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, b + 2 * period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, b + 3 * period).reinterpretAsShorts())
                    .add(IntVector.fromArray(INTS, words, b + 4 * period).reinterpretAsShorts())
                    .reinterpretAsInts();
            IntVector sum = first.blend(second, upper);
            ((FloatVector) sum.lanewise(VectorOperators.LSHL, 16)
                            .lanewise(VectorOperators.ASHR, 16)
                            .convert(VectorOperators.I2F, 0))
                    .intoArray(out, n);
            ((FloatVector) sum.lanewise(VectorOperators.ASHR, 16).convert(VectorOperators.I2F, 0))
                    .intoArray(out, half + n);
            a += step;
            b += step;
        }
    }

    /** Row l is loaded from l values early, which puts a point in lane l of each quad. The first step has no room for that. */
    static void weaveFromSecond(float[][] rows, int steps, float[] batch) {
        float[] a = rows[0];
        float[] b = rows[1];
        float[] c = rows[2];
        float[] d = rows[3];
        FloatVector place =
                (FloatVector) IntVector.fromArray(INTS, PLACES_IN_QUAD, 0).convert(VectorOperators.I2F, 0);
        VectorMask<Float> second = place.eq(FloatVector.broadcast(FLOATS, 1));
        VectorMask<Float> third = place.eq(FloatVector.broadcast(FLOATS, 2));
        VectorMask<Float> fourth = place.eq(FloatVector.broadcast(FLOATS, 3));
        int half = a.length / 2;
        int batchHalf = batch.length / 2;
        for (int n = Kernels.QUAD; n < steps * Kernels.QUAD; n++) {
            int re = n + (n & -Kernels.QUAD);
            int im = half + re;
            FloatVector.fromArray(FLOATS, a, re)
                    .blend(FloatVector.fromArray(FLOATS, b, re - 1), second)
                    .blend(FloatVector.fromArray(FLOATS, c, re - 2), third)
                    .blend(FloatVector.fromArray(FLOATS, d, re - 3), fourth)
                    .intoArray(batch, n * LANES);
            FloatVector.fromArray(FLOATS, a, im)
                    .blend(FloatVector.fromArray(FLOATS, b, im - 1), second)
                    .blend(FloatVector.fromArray(FLOATS, c, im - 2), third)
                    .blend(FloatVector.fromArray(FLOATS, d, im - 3), fourth)
                    .intoArray(batch, batchHalf + n * LANES);
        }
    }

    static void foldWeighted(int[] words, int low, int high, FoldShape shape, float[] weights, float[] out) {
        int half = out.length / 2;
        int apart = high - Kernels.QUAD - low;
        int values = shape.steps() * LANES;
        int periodWords = shape.periodWords();
        VectorMask<Integer> upper = IntVector.fromArray(INTS, HIGH_LANES, 0).eq(IntVector.broadcast(INTS, 1));
        for (int n = 0; n < shape.steps(); n++) {
            FloatVector re = FloatVector.zero(FLOATS);
            FloatVector im = FloatVector.zero(FLOATS);
            int at = low + n * shape.stepWords();
            for (int w = n * LANES; w < weights.length; w += values) {
                IntVector word =
                        IntVector.fromArray(INTS, words, at).blend(IntVector.fromArray(INTS, words, at + apart), upper);
                FloatVector weight = FloatVector.fromArray(FLOATS, weights, w);
                re = ((FloatVector) word.lanewise(VectorOperators.LSHL, 16)
                                .lanewise(VectorOperators.ASHR, 16)
                                .convert(VectorOperators.I2F, 0))
                        .fma(weight, re);
                im = ((FloatVector) word.lanewise(VectorOperators.ASHR, 16).convert(VectorOperators.I2F, 0))
                        .fma(weight, im);
                at += periodWords;
            }
            re.intoArray(out, n * LANES);
            im.intoArray(out, half + n * LANES);
        }
    }
}
