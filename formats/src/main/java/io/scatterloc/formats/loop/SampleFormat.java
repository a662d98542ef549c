package io.scatterloc.formats.loop;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;

/** How a raw file holds a complex sample: I and then Q, little-endian. Full scale is 1 in every format. */
public enum SampleFormat {
    SC16(Short.BYTES),
    CF32(Float.BYTES),
    SC8(Byte.BYTES);

    private final int partBytes;

    SampleFormat(int partBytes) {
        this.partBytes = partBytes;
    }

    /** The format that a file's extension stands for in UHD, GNU Radio or SoapySDR, if there is one. */
    public static Optional<SampleFormat> ofName(String fileName) {
        return switch (fileName.substring(fileName.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
            case "sc16", "cs16" -> Optional.of(SC16);
            case "cf32", "fc32", "cfile" -> Optional.of(CF32);
            case "sc8", "cs8" -> Optional.of(SC8);
            default -> Optional.empty();
        };
    }

    public int sampleBytes() {
        return 2 * partBytes;
    }

    /** The format's name on the command line and in the site file. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Part 2i is the I of sample i, and part 2i + 1 is its Q. */
    double get(ByteBuffer samples, int part) {
        return switch (this) {
            case SC16 -> samples.getShort(part * partBytes) / (double) Short.MAX_VALUE;
            case CF32 -> samples.getFloat(part * partBytes);
            case SC8 -> samples.get(part) / (double) Byte.MAX_VALUE;
        };
    }

    /** Appends an I or a Q, which must lie within full scale. */
    void put(ByteBuffer samples, double value) {
        switch (this) {
            case SC16 -> samples.putShort((short) Math.round(value * Short.MAX_VALUE));
            case CF32 -> samples.putFloat((float) value);
            case SC8 -> samples.put((byte) Math.round(value * Byte.MAX_VALUE));
        }
    }
}
