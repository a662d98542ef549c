package io.scatterloc.fusion.publish;

import io.scatterloc.fusion.wire.Fields;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** Records that are sent, spooled and dropped together. As a file: a version, each key and value, and a CRC-32C. */
final class Batch {
    static final int VERSION = 1;

    private final List<Entry> entries = new ArrayList<>();
    private int bytes = 1 + Integer.BYTES;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Entry(byte[] key, byte[] value) {}

    void add(String tag, byte[] value) {
        entries.add(new Entry(tag.getBytes(StandardCharsets.US_ASCII), value));
        bytes += 1 + tag.length() + Integer.BYTES + value.length;
    }

    List<Entry> entries() {
        return entries;
    }

    /** As a file. */
    int bytes() {
        return bytes;
    }

    byte[] toFile() {
        ByteBuffer out = ByteBuffer.allocate(bytes).put((byte) VERSION);
        entries.forEach(entry -> out.put((byte) entry.key.length)
                .put(entry.key)
                .putInt(entry.value.length)
                .put(entry.value));
        return out.putInt(checksum(out.array())).array();
    }

    static Batch ofFile(byte[] file) throws IOException {
        int end = file.length - Integer.BYTES;
        if (end < 1 || file[0] != VERSION || ByteBuffer.wrap(file).getInt(end) != checksum(file)) {
            throw new IOException("it is damaged");
        }
        Batch batch = new Batch();
        try {
            for (ByteBuffer in = ByteBuffer.wrap(file, 1, end - 1); in.hasRemaining(); ) {
                batch.add(Fields.text(in), Fields.bytes(in, in.getInt()));
            }
        } catch (BufferUnderflowException e) {
            throw new IOException("it is damaged", e);
        }
        return batch;
    }

    private static int checksum(byte[] file) {
        CRC32C crc = new CRC32C();
        crc.update(file, 0, file.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
