package io.scatterloc.outputs.lines;

import io.scatterloc.formats.Disks;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Metrics;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that takes a batch of bytes whole or not at all, and that with its {@link RotatedFiles} never outgrows a cap:
 * room is made before a write, not after it. A cap of {@link Long#MAX_VALUE} means that nothing is rotated or deleted.
 */
final class CappedFile implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(CappedFile.class);

    /** A file is rotated at a tenth of the cap, so that making room deletes at most a tenth of the lines. */
    private static final int PARTS = 10;

    private static final long LARGEST_PART_BYTES = 200_000_000;

    // The output's thread writes these totals, and any thread may read them.
    final AtomicLong writtenLines = new AtomicLong();
    final AtomicLong lostLines = new AtomicLong();
    final AtomicLong storedBytes = new AtomicLong();
    final AtomicLong deletedBytes = new AtomicLong();
    final long limitBytes;

    private final String name;
    private final Path path;
    private final Path folder;
    private final Disk disk;
    private final long partBytes;
    private final FaultLog deletions = new FaultLog(LOG::info);
    private @Nullable FileChannel channel;
    private Optional<Object> identity = Optional.empty();
    private volatile boolean replaced;
    private long rotatedBytes;

    /** Where the whole batches end, while a failed write has yet to be taken back; otherwise −1. */
    private long tornAt = -1;

    CappedFile(Path folder, String fileName, long limitBytes, Disk disk) throws IOException {
        this.folder = folder;
        this.limitBytes = limitBytes;
        name = fileName.substring(0, fileName.indexOf('.'));
        this.disk = disk;
        path = folder.resolve(fileName);
        boolean capped = limitBytes != Long.MAX_VALUE;
        partBytes = capped ? Math.min(LARGEST_PART_BYTES, limitBytes / PARTS) : Long.MAX_VALUE;
        long size = current().size();
        storedBytes.set(rotatedBytes + size);
    }

    void bind(Metrics metrics) {
        String[] label = {"file", name};
        metrics.counter("file.lines.written", "Lines stored", writtenLines::get, label);
        metrics.counter("file.lines.lost", "Lines lost to failed writes", lostLines::get, label);
        metrics.counter("file.deleted.bytes", "Old results deleted to keep under the cap", deletedBytes::get, label);
        metrics.gauge("file.stored.bytes", "On disk, rotated files included", storedBytes::get, label);
        metrics.gauge("file.limit.bytes", "The cap on what is stored", () -> limitBytes, label);
    }

    Path path() {
        return path;
    }

    /** Whether the file is gone, or has been begun again because somebody removed it. */
    boolean removed() {
        return replaced || !Files.exists(path);
    }

    /** The size at which the file is rotated. */
    long partBytes() {
        return partBytes;
    }

    /** Takes in a rotated file that somebody else has added. */
    void recount() throws IOException {
        long size = current().size();
        makeRoom(size);
        storedBytes.set(rotatedBytes + size);
    }

    /** Appends a batch, and counts its lines as written or as lost. */
    void appendLines(byte[] batch, int lines) throws IOException {
        try {
            append(batch);
        } catch (IOException e) {
            lostLines.addAndGet(lines);
            String reason = e instanceof AccessDeniedException ? "no permission for " + e.getMessage() : e.getMessage();
            throw new IOException("cannot write " + path + ": " + reason, e);
        }
        writtenLines.addAndGet(lines);
    }

    void append(byte[] batch) throws IOException {
        if (batch.length > limitBytes) {
            throw new IOException("one packet's lines exceed the file's size cap; raise the cap");
        }
        FileChannel file = current();
        long size = file.size();
        if (size > 0 && size + batch.length > partBytes) {
            closeChannel();
            RotatedFiles.add(path);
            makeRoom(batch.length);
            file = current();
            size = file.size();
        } else if (rotatedBytes + size + batch.length > limitBytes) {
            makeRoom(size + batch.length);
        }
        try {
            for (ByteBuffer bytes = ByteBuffer.wrap(batch); bytes.hasRemaining(); ) {
                disk.write(file, bytes);
            }
            size += batch.length;
        } catch (IOException e) {
            tornAt = size;
            mend(file);
            throw e;
        } finally {
            storedBytes.set(rotatedBytes + size);
        }
        deletions.look();
    }

    @Override
    public void close() throws IOException {
        deletions.flush();
        closeChannel();
    }

    /** Returns the open file. If it has been deleted it is opened anew, since only closing it frees its space. */
    private FileChannel current() throws IOException {
        if (channel != null && !Disks.identity(path).equals(identity)) {
            replaced = true;
            tornAt = -1;
            closeChannel();
        }
        if (channel == null) {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            makeRoom(0);
            channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            identity = Disks.identity(path);
        }
        mend(channel);
        return channel;
    }

    private void mend(FileChannel file) throws IOException {
        if (tornAt >= 0) {
            file.truncate(tornAt);
            tornAt = -1;
        }
    }

    /** Deletes the oldest files until the current one may grow to this size. */
    private void makeRoom(long currentBytes) throws IOException {
        List<RotatedFiles.Entry> rotated = RotatedFiles.list(folder, name);
        rotatedBytes = rotated.stream().mapToLong(RotatedFiles.Entry::bytes).sum();
        for (RotatedFiles.Entry oldest : rotated) {
            if (oldest.bytes() > 0 && rotatedBytes + currentBytes > limitBytes) {
                Files.deleteIfExists(oldest.path());
                rotatedBytes -= oldest.bytes();
                deletedBytes.addAndGet(oldest.bytes());
                deletions.report("Deleted " + oldest.path() + " (" + oldest.bytes() + " bytes) to keep " + name
                        + " under its cap of " + limitBytes + " bytes");
            }
        }
    }

    private void closeChannel() throws IOException {
        FileChannel open = channel;
        channel = null;
        if (open != null) {
            open.close();
        }
    }
}
