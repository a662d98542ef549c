package io.scatterloc.model.air;

/** A cyclic redundancy check, worked bit by bit, without reflection or final XOR. */
public record Crc(int width, long polynomial, long start) {
    /** CRC-16/IBM-3740, also called CCITT-FALSE. */
    public static final Crc DEFAULT = new Crc(16, 0x1021, 0xFFFF);

    /** The check over {@code bits[from, to)}, one bit a byte. */
    public long of(byte[] bits, int from, int to) {
        long register = start;
        for (int i = from; i < to; i++) {
            boolean feedback = ((register >>> (width - 1)) & 1) != bits[i];
            register = (register << 1) ^ (feedback ? polynomial : 0);
        }
        return register & (-1L >>> (Long.SIZE - width));
    }
}
