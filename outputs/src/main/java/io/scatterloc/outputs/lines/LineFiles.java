package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Writes each report into every line file that is turned on. */
public final class LineFiles implements Output {
    private static final long DISK_LOOK_NANOS = Duration.ofSeconds(5).toNanos();

    private final Path folder;
    private final LongSupplier nanoClock;
    private final List<LineFile> files = new ArrayList<>();
    private final TagOrdinals ordinals = new TagOrdinals();
    private long diskLookedNanos;
    private volatile long diskFreeBytes;
    private volatile long diskSizeBytes;

    private interface Step {
        void take(LineFile file) throws IOException;
    }

    LineFiles(Path folder, Function<String, FileSettings> settings, Disk disk, LongSupplier nanoClock)
            throws IOException {
        this.folder = folder;
        this.nanoClock = nanoClock;
        for (ResultFile kind : ResultFile.ALL) {
            FileSettings own = settings.apply(kind.name());
            if (own.enabled()) {
                files.add(new LineFile(folder, kind, own, disk));
            }
        }
        lookAtDisk();
    }

    List<CappedFile> onDisk() {
        return files.stream().map(LineFile::file).toList();
    }

    /** The disk's figures are as the output's thread last read them, so that a disk that hangs holds up no scraper. */
    @Override
    public void bind(Metrics metrics) {
        onDisk().forEach(file -> file.bind(metrics));
        metrics.gauge("disk.free.bytes", "Free space for the data folder", () -> (double) diskFreeBytes);
        metrics.gauge("disk.size.bytes", "Size of the data folder's file system", () -> (double) diskSizeBytes);
    }

    @Override
    public void write(Report report) throws IOException {
        long ordinal = ordinals.next(report.observation().tag());
        long now = nanoClock.getAsLong();
        forEach(file -> file.add(report, ordinal, now));
    }

    @Override
    public void flush() throws IOException {
        long now = nanoClock.getAsLong();
        if (now - diskLookedNanos >= DISK_LOOK_NANOS) {
            lookAtDisk();
        }
        forEach(file -> file.flush(now));
    }

    @Override
    public void close() throws IOException {
        forEach(LineFile::close);
    }

    private void lookAtDisk() {
        diskLookedNanos = nanoClock.getAsLong();
        diskFreeBytes = folder.toFile().getUsableSpace();
        diskSizeBytes = folder.toFile().getTotalSpace();
    }

    /** Applies the step to every file even if one fails, so that no file's pending lines pile up. */
    private void forEach(Step step) throws IOException {
        IOException failure = null;
        for (LineFile file : files) {
            try {
                step.take(file);
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
