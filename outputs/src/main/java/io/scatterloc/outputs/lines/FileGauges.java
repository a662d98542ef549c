package io.scatterloc.outputs.lines;

import io.scatterloc.outputs.Metrics;
import java.util.concurrent.atomic.AtomicLong;

/** The totals of one kind of line file. Its output's thread writes them, and any thread may read them. */
public final class FileGauges {
    final AtomicLong writtenLines = new AtomicLong();
    final AtomicLong lostLines = new AtomicLong();
    final AtomicLong storedBytes = new AtomicLong();
    final AtomicLong deletedBytes = new AtomicLong();

    private final String name;
    private final long limitBytes;

    FileGauges(String name, long limitBytes) {
        this.name = name;
        this.limitBytes = limitBytes;
    }

    void bind(Metrics metrics) {
        String[] label = {"file", name};
        metrics.counter("file.lines.written", "Lines stored", this::writtenLines, label);
        metrics.counter("file.lines.lost", "Lines lost to failed writes", this::lostLines, label);
        metrics.counter("file.deleted.bytes", "Old results deleted to keep under the cap", this::deletedBytes, label);
        metrics.gauge("file.stored.bytes", "On disk, rotated files included", this::storedBytes, label);
        metrics.gauge("file.limit.bytes", "The cap on what is stored", this::limitBytes, label);
    }

    public String name() {
        return name;
    }

    public long limitBytes() {
        return limitBytes;
    }

    public long writtenLines() {
        return writtenLines.get();
    }

    /** The lines that were lost to failed writes or a full queue. */
    public long lostLines() {
        return lostLines.get();
    }

    /** The size of the current file and the rotated ones together. */
    public long storedBytes() {
        return storedBytes.get();
    }

    /** The bytes that were deleted to keep under the limit. */
    public long deletedBytes() {
        return deletedBytes.get();
    }
}
