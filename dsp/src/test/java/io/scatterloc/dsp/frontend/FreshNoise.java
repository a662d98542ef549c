package io.scatterloc.dsp.frontend;

import java.util.SplittableRandom;

/**
 * Rows of white noise that never repeat: each value of the row has a xoshiro128++ generator of its own, of period 2¹²⁸ − 1.
 * A value is the sum of a word's four bytes, which is close to Gaussian out to 3.4 σ; the decoder acts only on sums of
 * many. The loops are short and work lane by lane so that the compiler can vectorise them.
 */
final class FreshNoise {
    /** Of one complex value. */
    static final float POWER = 2 * 4 * (256 * 256 - 1) / 12f;

    private static final int MEAN = 4 * 255 / 2;

    private final int[] s0;
    private final int[] s1;
    private final int[] s2;
    private final int[] s3;
    private final int[] words;

    FreshNoise(int length, SplittableRandom seeds) {
        s0 = seeds.ints(length).toArray();
        s1 = seeds.ints(length).toArray();
        s2 = seeds.ints(length).toArray();
        s3 = seeds.ints(length).toArray();
        words = new int[length];
    }

    void fill(float[] row) {
        draw(s0, s3, words);
        mix(s0, s1, s2, s3);
        rotate(s3);
        sumBytes(words);
        for (int i = 0; i < words.length; i++) {
            row[i] = words[i];
        }
    }

    private static void draw(int[] s0, int[] s3, int[] words) {
        for (int i = 0; i < words.length; i++) {
            words[i] = Integer.rotateLeft(s0[i] + s3[i], 7) + s0[i];
        }
    }

    private static void mix(int[] s0, int[] s1, int[] s2, int[] s3) {
        for (int i = 0; i < s0.length; i++) {
            int a = s0[i];
            int b = s1[i];
            int c = s2[i] ^ a;
            int d = s3[i] ^ b;
            s0[i] = a ^ d;
            s1[i] = b ^ c;
            s2[i] = c ^ (b << 9);
            s3[i] = d;
        }
    }

    private static void rotate(int[] s3) {
        for (int i = 0; i < s3.length; i++) {
            s3[i] = Integer.rotateLeft(s3[i], 11);
        }
    }

    private static void sumBytes(int[] words) {
        for (int i = 0; i < words.length; i++) {
            int pairs = (words[i] & 0x00FF00FF) + (words[i] >>> 8 & 0x00FF00FF);
            words[i] = (pairs & 0xFFFF) + (pairs >>> 16) - MEAN;
        }
    }
}
