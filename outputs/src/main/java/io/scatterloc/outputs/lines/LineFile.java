package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.outputs.FaultLog;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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
    private final FileGauges gauges;
    private final CappedFile file;
    private final long batchChars;
    private final StringBuilder pending = new StringBuilder();
    private final FaultLog recoveries = new FaultLog(LOG::info);
    private int pendingLines;
    private long pendingSinceNanos;
    private long lostInARow;

    LineFile(Path folder, ResultFile kind, FileSettings settings, Disk disk) throws IOException {
        this.kind = kind;
        this.settings = settings;
        gauges = new FileGauges(kind.name(), settings.maxBytes());
        file = new CappedFile(folder, kind.fileName(settings.compress()), gauges, disk);
        batchChars = Math.min(BATCH_CHARS, file.partBytes() / 2);
    }

    FileGauges gauges() {
        return gauges;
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

    private void store() throws IOException {
        if (pendingLines == 0) {
            return;
        }
        byte[] text = pending.toString().getBytes(StandardCharsets.UTF_8);
        int lines = pendingLines;
        pending.setLength(0);
        pendingLines = 0;
        try {
            file.append(settings.compress() ? Gzip.member(text) : text);
        } catch (IOException e) {
            gauges.lostLines.addAndGet(lines);
            lostInARow += lines;
            String reason = e instanceof AccessDeniedException ? "no permission for " + e.getMessage() : e.getMessage();
            throw new IOException("cannot write " + file.path() + ": " + reason, e);
        }
        gauges.writtenLines.addAndGet(lines);
        if (lostInARow > 0) {
            recoveries.report("Writing " + file.path() + " again, after " + lostInARow + " lines were lost");
            lostInARow = 0;
        }
    }
}
