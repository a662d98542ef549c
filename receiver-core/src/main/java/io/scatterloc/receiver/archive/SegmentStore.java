package io.scatterloc.receiver.archive;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.outputs.FaultLog;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Appends one run's records to segments, and deletes the receiver's oldest before a write would pass the cap. */
final class SegmentStore implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(SegmentStore.class);

    /** So that making room costs a tenth of the archive at most. */
    private static final int PARTS = 10;

    private static final long LARGEST_PART_BYTES = 200_000_000;

    final AtomicLong storedBytes = new AtomicLong();
    final AtomicLong deletedBytes = new AtomicLong();

    private final Path folder;
    private final ObjectNode description;
    private final String receiver;
    private final long maxBytes;
    private final FaultLog deletions = new FaultLog(LOG::info);
    private @Nullable FileChannel channel;
    private Path current;
    private int part;
    private @Nullable Calibration learned;
    private String learnedText = "";
    private boolean lostSegment;

    /** Where the current segment's whole records end. The next write starts there, whatever a failed one left. */
    private long endBytes;

    SegmentStore(Path folder, ObjectNode description, long maxBytes) {
        this.folder = folder;
        this.description = description;
        this.maxBytes = maxBytes;
        receiver = description.path("receiver").asText();
        current = folder;
    }

    /** A header holds the calibration that was learned for its records, so another one starts a new segment. */
    void append(ByteBuffer record, @Nullable Calibration applied) throws IOException {
        if (!Objects.equals(applied, learned)) {
            learned = applied;
            learnedText = applied == null ? "" : CalibrationFile.toText(applied);
            closeSegment();
        }
        int bytes = record.capacity();
        boolean removed = channel != null && !Files.exists(current);
        lostSegment |= removed;
        // If somebody has removed the segment to free the disk, letting go of it is what frees it.
        if (endBytes - learnedText.length() + bytes > Math.min(LARGEST_PART_BYTES, maxBytes / PARTS) || removed) {
            closeSegment();
        }
        if (channel == null) {
            channel = openSegment(bytes);
        } else if (storedBytes.get() + bytes > maxBytes) {
            makeRoom(bytes);
        }
        write(channel, record.clear());
        deletions.look();
    }

    /** Whether somebody has removed a segment while it was open. */
    boolean lostSegment() {
        return lostSegment || (channel != null && !Files.exists(current));
    }

    @Override
    public void close() throws IOException {
        deletions.flush();
        closeSegment();
    }

    private FileChannel openSegment(int recordBytes) throws IOException {
        ByteBuffer header = SegmentHeader.encode(description, part + 1, learnedText);
        if (header.capacity() + recordBytes > maxBytes) {
            throw new IOException("one packet exceeds the cap; raise archive.max_mb");
        }
        Files.createDirectories(folder);
        makeRoom(header.capacity() + recordBytes);
        current = folder.resolve(
                ArchiveFolder.name(receiver, description.path("run").asInt(), part + 1));
        FileChannel file = FileChannel.open(current, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        endBytes = 0;
        try {
            write(file, header);
        } catch (IOException e) {
            file.close();
            Files.delete(current);
            throw e;
        }
        part++;
        return file;
    }

    private void write(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes, endBytes + bytes.position());
        }
        endBytes += bytes.capacity();
        storedBytes.addAndGet(bytes.capacity());
    }

    /** The folder is the only record of the segments, so they outlast a restart and may be moved away at any time. */
    private void makeRoom(long neededBytes) throws IOException {
        List<Path> own = ArchiveFolder.segments(folder).stream()
                .filter(segment -> segment.receiver().equals(receiver))
                .map(ArchiveFolder.Segment::file)
                .toList();
        storedBytes.set(own.stream().mapToLong(file -> file.toFile().length()).sum());
        for (Path oldest : own) {
            if (storedBytes.get() + neededBytes > maxBytes) {
                long bytes = oldest.toFile().length();
                Files.deleteIfExists(oldest);
                storedBytes.addAndGet(-bytes);
                deletedBytes.addAndGet(bytes);
                deletions.report("Deleted " + oldest + " to keep the archive under its cap of " + maxBytes + " bytes");
            }
        }
    }

    private void closeSegment() throws IOException {
        FileChannel open = channel;
        channel = null;
        if (open != null) {
            open.close();
        }
    }
}
