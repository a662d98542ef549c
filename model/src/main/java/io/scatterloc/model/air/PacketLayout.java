package io.scatterloc.model.air;

import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/** A packet's fields: preamble, id, payload, CRC. Bits are held one a byte, most significant first, as sent. */
public final class PacketLayout {
    private final byte[] preamble;
    private final Crc crc = Crc.DEFAULT;
    private final int payloadStart;
    private final int crcStart;

    public PacketLayout(TagFormat format) {
        preamble = new byte[format.preamble().length()];
        for (int i = 0; i < preamble.length; i++) {
            preamble[i] = (byte) (format.preamble().charAt(i) - '0');
        }
        payloadStart = preamble.length + format.idBits();
        crcStart = payloadStart + format.payloadBits();
    }

    public int bits() {
        return crcStart + crc.width();
    }

    public int preambleBits() {
        return preamble.length;
    }

    public int preambleBit(int index) {
        return preamble[index];
    }

    /** A hexadecimal id in any case or width, spelt as the outputs spell it; empty if it is none, or too long. */
    public static Optional<String> spellTag(String text, int idBits) {
        if (!text.matches("(0[xX])?[0-9a-fA-F]{1,128}")) {
            return Optional.empty();
        }
        BigInteger number = new BigInteger(text.replaceFirst("^0[xX]", ""), 16);
        String digits = number.toString(16);
        return number.bitLength() > idBits
                ? Optional.empty()
                : Optional.of("0".repeat(Math.max(0, (idBits + 3) / 4 - digits.length())) + digits);
    }

    /** The whole packet for an id and a payload. Bits that do not fit their field are dropped. */
    public byte[] encode(BigInteger id, BigInteger payload) {
        byte[] bits = Arrays.copyOf(preamble, bits());
        put(bits, preamble.length, payloadStart, id);
        put(bits, payloadStart, crcStart, payload);
        put(bits, crcStart, bits.length, BigInteger.valueOf(crc.of(bits, preamble.length, crcStart)));
        return bits;
    }

    /** Allocates nothing. */
    public boolean passesCrc(byte[] bits) {
        long sent = 0;
        for (int i = crcStart; i < bits(); i++) {
            sent = (sent << 1) | bits[i];
        }
        return sent == crc.of(bits, preamble.length, crcStart);
    }

    /** Lower-case hexadecimal, zero-padded to the field's width. */
    public String tagHex(byte[] bits) {
        return hex(bits, preamble.length, payloadStart);
    }

    public String payloadHex(byte[] bits) {
        return hex(bits, payloadStart, crcStart);
    }

    private static void put(byte[] bits, int from, int to, BigInteger value) {
        for (int i = from; i < to; i++) {
            bits[i] = (byte) (value.testBit(to - 1 - i) ? 1 : 0);
        }
    }

    private static String hex(byte[] bits, int from, int to) {
        StringBuilder text = new StringBuilder();
        int digit = 0;
        for (int i = from; i < to; i++) {
            digit = (digit << 1) | bits[i];
            if ((to - 1 - i) % 4 == 0) {
                text.append(Character.forDigit(digit, 16));
                digit = 0;
            }
        }
        return text.toString();
    }
}
