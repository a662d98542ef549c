package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Writes each report into every line file that is turned on. */
public final class LineFiles implements Output {
    private static final long DISK_LOOK_NANOS = Duration.ofSeconds(5).toNanos();

    private final Path folder;
    private final LongSupplier nanoClock;
    private final Disk disk;
    private final Map<ResultFile, LineFile> files = new TreeMap<>(Comparator.comparing(ResultFile.ALL::indexOf));
    private @Nullable Metrics metrics;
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
        this.disk = disk;
        this.nanoClock = nanoClock;
        for (ResultFile kind : ResultFile.ALL) {
            FileSettings own = settings.apply(kind.name());
            if (own.enabled()) {
                files.put(kind, new LineFile(folder, kind, own, disk));
            }
        }
        lookAtDisk();
    }

    synchronized List<CappedFile> onDisk() {
        return files.values().stream().map(LineFile::file).toList();
    }

    /** The disk's figures are as the output's thread last read them, so that a disk that hangs holds up no scraper. */
    @Override
    public synchronized void bind(Metrics metrics) {
        this.metrics = metrics;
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

    /** A file whose settings have changed carries on under the new ones. Files that keep every line, as offline, stay so. */
    @Override
    public synchronized void reconfigure(Configuration configuration) throws IOException {
        if (files.values().stream().anyMatch(file -> file.settings().maxBytes() == Long.MAX_VALUE)) {
            return;
        }
        IOException failure = null;
        for (ResultFile kind : ResultFile.ALL) {
            try {
                change(kind, configuration.outputs().file(kind.name()));
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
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

    /** The new file is opened first, so that a failure leaves the old one at work. */
    private void change(ResultFile kind, FileSettings settings) throws IOException {
        LineFile old = files.get(kind);
        if (old == null ? !settings.enabled() : old.settings().equals(settings)) {
            return;
        }
        if (old != null) {
            old.store();
        }
        if (settings.enabled()) {
            LineFile fresh = new LineFile(folder, kind, settings, disk);
            if (old != null) {
                fresh.countOnFrom(old);
            }
            files.put(kind, fresh);
            if (metrics != null) {
                fresh.file().bind(metrics);
            }
        } else {
            files.remove(kind);
        }
        if (old != null) {
            old.close();
        }
        // A file in the other form now counts as rotated, and so stays under the cap.
        Path other = folder.resolve(kind.fileName(!settings.compress()));
        if (settings.enabled() && Files.exists(other)) {
            RotatedFiles.add(other);
            Objects.requireNonNull(files.get(kind)).file().recount();
        }
    }

    private void lookAtDisk() {
        diskLookedNanos = nanoClock.getAsLong();
        diskFreeBytes = folder.toFile().getUsableSpace();
        diskSizeBytes = folder.toFile().getTotalSpace();
    }

    /** Applies the step to every file even if one fails, so that no file's pending lines pile up. */
    private void forEach(Step step) throws IOException {
        IOException failure = null;
        for (LineFile file : files.values()) {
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
