package io.scatterloc.model.service;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A sensor's reading within a tag's payload: value = scale × the field's whole number + offset.
 *
 * @param startBit counted from 0 at the payload's most significant bit
 * @param signed whether the number is in two's complement
 * @param littleEndian whether the field's first byte is its least significant
 * @param unit for people to read; it may be empty
 */
public record PayloadField(
        String name,
        int startBit,
        int bits,
        boolean signed,
        boolean littleEndian,
        double scale,
        double offset,
        String unit) {
    /** A double, and so a number in JSON, holds every whole number of this width. */
    public static final int MOST_BITS = 53;

    /** The arithmetic is decimal, so that three tenths come out as 0.3. */
    double read(BigInteger payload, int payloadBits) {
        int spare = Long.SIZE - bits;
        long aligned = payload.shiftRight(payloadBits - startBit - bits).longValue() << spare;
        if (littleEndian) {
            aligned = Long.reverseBytes(aligned) << spare;
        }
        return BigDecimal.valueOf(signed ? aligned >> spare : aligned >>> spare)
                .multiply(BigDecimal.valueOf(scale))
                .add(BigDecimal.valueOf(offset))
                .doubleValue();
    }
}
