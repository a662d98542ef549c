package io.scatterloc.outputs.lines;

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
