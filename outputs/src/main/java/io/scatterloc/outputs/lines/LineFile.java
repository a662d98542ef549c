package io.scatterloc.outputs.lines;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A new file that holds whole lines only: a write that fails half-way, as on a full disk, is taken back. */
final class LineFile implements Closeable {
    private final Path path;
    private final FileChannel channel;
    private final StringBuilder pending = new StringBuilder();
    private long wholeBytes;

    LineFile(Path path) throws IOException {
        this.path = path;
        channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    void add(String line) {
        pending.append(line);
    }

    int pendingChars() {
        return pending.length();
    }

    /** Writes the pending lines, or loses them. */
    void flush() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(pending.toString().getBytes(StandardCharsets.UTF_8));
        pending.setLength(0);
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes, wholeBytes + bytes.position());
            }
            wholeBytes += bytes.limit();
        } catch (IOException e) {
            channel.truncate(wholeBytes);
            throw new IOException("cannot write " + path + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            flush();
        }
    }
}
