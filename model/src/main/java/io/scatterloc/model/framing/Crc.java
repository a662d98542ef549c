package io.scatterloc.model.framing;

/**
 * A cyclic redundancy check with the parameters by which catalogues list them. A width of 0 is none.
 *
 * @param polynomial without its highest term, and not reflected
 * @param reflectIn whether each byte goes in with its least significant bit first
 */
public record Crc(int width, long polynomial, long start, boolean reflectIn, boolean reflectOut, long finalXor) {
    /** CRC-16/IBM-3740, also called CCITT-FALSE. */
    public static final Crc DEFAULT = new Crc(16, 0x1021, 0xFFFF, false, false, 0);

    public static final Crc NONE = new Crc(0, 0, 0, false, false, 0);

    /** The check over the bits at these places, one bit a byte, in the order in which they enter the register. */
    public long of(byte[] bits, int[] places) {
        if (width == 0) {
            return 0;
        }
        long register = start;
        for (int place : places) {
            boolean feedback = ((register >>> (width - 1)) & 1) != bits[place];
            register = (register << 1) ^ (feedback ? polynomial : 0);
        }
        int spare = Long.SIZE - width;
        return (reflectOut ? Long.reverse(register) >>> spare : register << spare >>> spare) ^ finalXor;
    }
}
