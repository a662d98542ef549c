package io.scatterloc.outputs.lines;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.outputs.Output;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder of results, held against other writers until it is closed. */
public final class ResultFolder implements Closeable {
    private static final String SUMMARY = "summary.json";
    private static final FileSettings KEEP_ALL = new FileSettings(true, 1, false, Long.MAX_VALUE);

    /** A daemon's cap on its intervals, and that on its manifests. */
    private static final long NOTES_BYTES = 50 * FileSettings.BYTES_PER_MB;

    private final Path folder;
    private final long notesBytes;
    private final FolderLock lock;
    private final LineFiles lines;
    private final List<CappedFile> files;
    private @Nullable Manifest latest;

    /** What becomes of results that the folder already holds. */
    public enum Earlier {
        REFUSE,
        DELETE,
        /** They are renamed after the time of their last change. */
        SET_ASIDE
    }

    private ResultFolder(Path folder, FolderLock lock, Function<String, FileSettings> settings, long notesBytes)
            throws IOException {
        this.folder = folder;
        this.notesBytes = notesBytes;
        this.lock = lock;
        lines = new LineFiles(folder, settings, Disk.REAL, System::nanoTime);
        files = new ArrayList<>(lines.onDisk());
    }

    /** Creates the folder if need be, and in it empty line files, which keep every line and never rotate. */
    public static ResultFolder open(Path folder, Earlier earlier) {
        return open(folder, earlier, any -> KEEP_ALL, Long.MAX_VALUE);
    }

    /** Opens a daemon's folder. Earlier results are set aside, and the oldest are deleted to keep under the caps. */
    public static ResultFolder rotating(Path folder, OutputSettings settings) {
        return open(folder, Earlier.SET_ASIDE, settings::file, NOTES_BYTES);
    }

    private static ResultFolder open(
            Path folder, Earlier earlier, Function<String, FileSettings> settings, long notesBytes) {
        FolderLock lock = FolderLock.take(folder);
        try {
            try {
                clear(folder, earlier);
                return new ResultFolder(folder, lock, settings, notesBytes);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw FolderLock.unwritable(folder, e);
        }
    }

    /** The line files. Whoever writes to them closes them. */
    public LineFiles lines() {
        return lines;
    }

    /** Opens the file of intervals, once. Whoever writes to it closes it. */
    public IntervalFile openIntervals() throws IOException {
        IntervalFile intervals = new IntervalFile(folder, notesBytes);
        files.add(intervals.file());
        return intervals;
    }

    public Path path() {
        return folder;
    }

    /** The highest run number of any manifest that was written here; 0 if there has been none. */
    public int lastRun() {
        return RunCounter.read(folder);
    }

    public void write(Manifest manifest) throws IOException {
        RunCounter.raise(folder, manifest.run());
        try (CappedFile file = new CappedFile(folder, Manifest.FILE, notesBytes, Disk.REAL)) {
            file.append(manifest.toJson().getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Sets the manifest aside, as a restart would, and writes that of the next run. */
    public synchronized void replace(Manifest manifest) throws IOException {
        latest = manifest;
        Path file = folder.resolve(Manifest.FILE);
        if (!lacksManifest()) {
            RotatedFiles.add(file);
        }
        write(manifest);
    }

    /** An output that keeps a daemon's lock and manifest in place, after a deletion or a start on a full disk. */
    public synchronized Output upkeep(Manifest manifest) {
        latest = manifest;
        return new Upkeep(() -> {
            lock.renew();
            restoreManifest();
        });
    }

    private synchronized void restoreManifest() throws IOException {
        if (latest != null && lacksManifest()) {
            try {
                write(latest);
            } catch (IOException e) {
                throw new IOException("cannot write " + folder.resolve(Manifest.FILE) + ": " + e.getMessage(), e);
            }
        }
    }

    /** Ends an offline run. It fails if a file was removed meanwhile, since the summary would count lines that are gone. */
    public void write(Summary summary) throws IOException {
        Optional<Path> removed = files.stream()
                .filter(CappedFile::removed)
                .map(CappedFile::path)
                .findFirst()
                .or(() -> Optional.of(folder.resolve(Manifest.FILE)).filter(file -> lacksManifest()));
        if (removed.isPresent()) {
            throw new IOException(removed.get()
                    + " was deleted or moved during the run, so the results are incomplete; run it again");
        }
        Files.writeString(folder.resolve(SUMMARY), summary.toJson(), StandardOpenOption.CREATE_NEW);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private boolean lacksManifest() {
        return folder.resolve(Manifest.FILE).toFile().length() == 0;
    }

    private static void clear(Path folder, Earlier earlier) throws IOException {
        Stream<String> lineFiles =
                ResultFile.ALL.stream().flatMap(kind -> Stream.of(kind.fileName(false), kind.fileName(true)));
        List<Path> files = Stream.concat(lineFiles, Stream.of(SUMMARY, IntervalFile.FILE, Manifest.FILE))
                .map(folder::resolve)
                .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .toList();
        for (Path file : files) {
            switch (earlier) {
                case REFUSE ->
                    throw new BadInputException(folder + " holds earlier results (" + file.getFileName()
                            + "); choose another folder, or replace them with --overwrite");
                case DELETE -> Files.delete(file);
                case SET_ASIDE -> {
                    TornLine.cutOff(file);
                    RotatedFiles.add(file);
                }
            }
        }
        if (earlier == Earlier.SET_ASIDE) {
            RotatedFiles.deleteUnreadablyEmpty(folder, "manifest");
            for (ResultFile kind : ResultFile.ALL) {
                RotatedFiles.deleteUnreadablyEmpty(folder, kind.name());
            }
        }
    }
}
