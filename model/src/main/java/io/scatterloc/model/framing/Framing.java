package io.scatterloc.model.framing;

import java.util.List;

/**
 * How a packet's values are put on the air, after its preamble.
 *
 * @param fields each once, in the order sent; one of no width takes no room
 */
public record Framing(
        Keying keying, LineCode lineCode, List<Field> fields, BitOrder bitOrder, ByteOrder byteOrder, Crc crc) {
    public static final Framing DEFAULT =
            new Framing(LineCode.NRZ, List.of(Field.values()), BitOrder.MSB, ByteOrder.BIG, Crc.DEFAULT);

    public Framing {
        fields = List.copyOf(fields);
    }

    /** A framing that is keyed with BPSK. */
    public Framing(LineCode lineCode, List<Field> fields, BitOrder bitOrder, ByteOrder byteOrder, Crc crc) {
        this(Keying.BPSK, lineCode, fields, bitOrder, byteOrder, crc);
    }

    public Framing withKeying(Keying other) {
        return new Framing(other, lineCode, fields, bitOrder, byteOrder, crc);
    }

    /** A part of a packet. */
    public enum Field {
        ID,
        PAYLOAD,
        CRC
    }

    /** Which bit of a byte is sent first. */
    public enum BitOrder {
        MSB,
        LSB
    }

    /** Which byte of a field is sent first: the most significant or the least. */
    public enum ByteOrder {
        BIG,
        LITTLE
    }

    /** Whether a field's bits do not simply run up or down, so that it must be whole bytes. */
    public boolean mixesOrders() {
        return (bitOrder == BitOrder.LSB) != (byteOrder == ByteOrder.LITTLE);
    }

    /** Whether the CRC takes each byte the other way round from how it is sent, so that it needs whole bytes. */
    public boolean crcReversesBytes() {
        return crc.width() > 0 && crc.reflectIn() != (bitOrder == BitOrder.LSB);
    }
}
