package io.scatterloc.tools.inspection.format;

import io.scatterloc.model.framing.Crc;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves a CRC that ends the packet and takes the bits in the order sent. The XOR of two packets has neither start nor
 * final XOR in it, so as a polynomial it is a multiple of the generator: the greatest common divisor of several is that.
 */
final class CrcSolver {
    /** Random multiples share a further factor about once in 2^(packets − 2) times. */
    static final int LEAST_PACKETS = 8;

    private static final int LEAST_WIDTH = 4;

    private CrcSolver() {}

    /** With its highest term. Packets are tried in sets, so that a misread one spoils only its own. */
    static Optional<BigInteger> generator(List<byte[]> packets) {
        List<BigInteger> words = packets.stream().map(bits -> word(bits, 0)).toList();
        List<BigInteger> found = new ArrayList<>();
        for (int from = 0; from + LEAST_PACKETS <= words.size(); from += LEAST_PACKETS / 2) {
            BigInteger divisor = BigInteger.ZERO;
            for (int i = from + 1; i < from + LEAST_PACKETS; i++) {
                divisor = gcd(divisor, words.get(from).xor(words.get(i)));
            }
            found.add(divisor.shiftRight(Math.max(0, divisor.getLowestSetBit())));
        }
        return found.stream()
                .filter(each -> each.bitLength() > LEAST_WIDTH && each.bitLength() <= Long.SIZE + 1)
                .min(Comparator.comparingInt(BigInteger::bitLength));
    }

    /** Packets of one length cannot tell start from final XOR, so it gives the XOR that goes with each usual start. */
    static List<Crc> complete(BigInteger generator, byte[] packet, int preambleBits, boolean reflected) {
        int width = generator.bitLength() - 1;
        if (preambleBits + width >= packet.length) {
            return List.of();
        }
        long polynomial = generator.clearBit(width).longValue();
        long sent = word(packet, packet.length - width).longValue();
        int[] checked = IntStream.range(preambleBits, packet.length - width).toArray();
        List<Crc> crcs = new ArrayList<>();
        for (long start : new long[] {0, ones(width)}) {
            long xor = sent ^ new Crc(width, polynomial, start, false, false, 0).of(packet, checked);
            long finalXor = reflected ? Long.reverse(xor) >>> (Long.SIZE - width) : xor;
            crcs.add(new Crc(width, polynomial, start, reflected, reflected, finalXor));
        }
        return crcs;
    }

    static long ones(int width) {
        return -1L >>> (Long.SIZE - width);
    }

    private static BigInteger word(byte[] bits, int from) {
        BigInteger word = BigInteger.ZERO;
        for (int i = from; i < bits.length; i++) {
            word = bits[i] == 0 ? word : word.setBit(bits.length - 1 - i);
        }
        return word;
    }

    /** Euclid's method on polynomials over GF(2). */
    private static BigInteger gcd(BigInteger one, BigInteger other) {
        BigInteger a = one;
        BigInteger b = other;
        while (b.signum() != 0) {
            while (a.bitLength() >= b.bitLength()) {
                a = a.xor(b.shiftLeft(a.bitLength() - b.bitLength()));
            }
            BigInteger rest = a;
            a = b;
            b = rest;
        }
        return a;
    }
}
