package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.outputs.FaultLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers one kind of line into batches, and stores each batch whole or counts its lines as lost. */
final class LineFile {
    static final int BATCH_CHARS = 1 << 16;

    private static final Logger LOG = LoggerFactory.getLogger(LineFile.class);

    /** Gzip compresses short batches poorly, so lines may wait this long for a batch to fill. */
    private static final long GZIP_WAIT_NANOS = Duration.ofSeconds(5).toNanos();

    private final ResultFile kind;
    private final FileSettings settings;
    private final CappedFile file;
    private final long batchChars;
    private final StringBuilder pending = new StringBuilder();
    private final FaultLog recoveries = new FaultLog(LOG::info);
    private int pendingLines;
    private long pendingSinceNanos;

    /** The lines that had been lost by the last write that worked. */
    private long lostBefore;

    LineFile(Path folder, ResultFile kind, FileSettings settings, Disk disk) throws IOException {
        this.kind = kind;
        this.settings = settings;
        file = new CappedFile(folder, kind.fileName(settings.compress()), settings.maxBytes(), disk);
        batchChars = Math.min(BATCH_CHARS, file.partBytes() / 2);
        if (settings.compress()) {
            beginGzip();
        }
    }

    FileSettings settings() {
        return settings;
    }

    CappedFile file() {
        return file;
    }

    /** Takes over the totals of the file that this one replaces, so that no counter falls. */
    void countOnFrom(LineFile old) {
        file.writtenLines.set(old.file.writtenLines.get());
        file.deletedBytes.addAndGet(old.file.deletedBytes.get());
        lostBefore = old.lostBefore;
        file.lostLines.set(old.file.lostLines.get());
    }

    /** @param ordinal how many packets the tag has sent before this one */
    void add(Report report, long ordinal, long nowNanos) throws IOException {
        if (ordinal % settings.every() != 0) {
            return;
        }
        if (pendingLines == 0) {
            pendingSinceNanos = nowNanos;
        }
        List<String> lines = kind.lines().apply(report);
        lines.forEach(pending::append);
        pendingLines += lines.size();
        if (pending.length() >= batchChars) {
            store();
        }
    }

    void flush(long nowNanos) throws IOException {
        recoveries.look();
        if (!settings.compress() || nowNanos - pendingSinceNanos >= GZIP_WAIT_NANOS) {
            store();
        }
    }

    void close() throws IOException {
        try (file) {
            store();
        }
    }

    /** A file of no bytes is not valid gzip, and stops zcat; one with an empty member is. */
    private void beginGzip() {
        try {
            file.append(gzip(new byte[0]));
        } catch (IOException e) {
            // The first batch of lines meets the same fault, and reports it.
            LOG.debug("Cannot begin {}", file.path(), e);
        }
    }

    void store() throws IOException {
        if (pendingLines == 0) {
            return;
        }
        byte[] text = pending.toString().getBytes(StandardCharsets.UTF_8);
        int lines = pendingLines;
        pending.setLength(0);
        pendingLines = 0;
        file.appendLines(settings.compress() ? gzip(text) : text, lines);
        long lost = file.lostLines.get();
        if (lost > lostBefore) {
            recoveries.report("Writing " + file.path() + " again, after " + (lost - lostBefore) + " lines were lost");
            lostBefore = lost;
        }
    }

    /** Gzip members may follow one another in a file (RFC 1952), so a file of whole members is readable as it grows. */
    static byte[] gzip(byte[] text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length / 4);
        try (GZIPOutputStream member = new GZIPOutputStream(bytes)) {
            member.write(text);
        }
        return bytes.toByteArray();
    }
}
