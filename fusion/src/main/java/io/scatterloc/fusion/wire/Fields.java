package io.scatterloc.fusion.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** The parts that the binary formats share. Numbers are big-endian. */
public final class Fields {
    /** The most that a text takes. */
    public static final int MOST_TEXT_BYTES = 256;

    private Fields() {}

    /** One byte of length, and that much ASCII. */
    public static void putText(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.US_ASCII);
        if (bytes.length >= MOST_TEXT_BYTES) {
            throw new IllegalArgumentException("a text of " + bytes.length + " characters is too long to store");
        }
        out.put((byte) bytes.length).put(bytes);
    }

    public static String text(ByteBuffer in) {
        return new String(bytes(in, Byte.toUnsignedInt(in.get())), StandardCharsets.US_ASCII);
    }

    /** Checks the length before it allocates. */
    public static byte[] bytes(ByteBuffer in, int count) {
        if (count < 0 || count > in.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }
}
