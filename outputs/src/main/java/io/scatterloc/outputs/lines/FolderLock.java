package io.scatterloc.outputs.lines;

import io.scatterloc.formats.Disks;
import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.Output;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a second scatterloc out of a folder, until it is closed or the process ends. */
public final class FolderLock implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(FolderLock.class);
    private static final String FILE = ".scatterloc.lock";

    private final Path folder;
    private @Nullable FileChannel channel;
    private Optional<Object> identity = Optional.empty();

    private FolderLock(Path folder) {
        this.folder = folder;
    }

    /** Creates the folder if need be. */
    public static FolderLock take(Path folder) {
        FolderLock lock = new FolderLock(folder);
        try {
            lock.acquire();
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
        return lock;
    }

    /** An output that takes the lock again whenever its file is deleted. It dies if another scatterloc was quicker. */
    public Output upkeep() {
        return new Upkeep(this::renew);
    }

    /** A lock on a deleted file keeps nobody out, so this makes the folder and the file again if they are gone. */
    synchronized void renew() throws IOException {
        FileChannel old = channel;
        if (old != null && !Disks.identity(folder.resolve(FILE)).equals(identity)) {
            acquire();
            old.close();
            LOG.warn("{} or its lock was removed, and has been made again; results that were deleted are lost", folder);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        FileChannel held = channel;
        channel = null;
        if (held != null) {
            held.close();
        }
    }

    private synchronized void acquire() throws IOException {
        Files.createDirectories(folder);
        Path file = folder.resolve(FILE);
        FileChannel opened = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean held = false;
        try {
            held = opened.tryLock() != null;
        } catch (OverlappingFileLockException byThisJvm) {
            held = false;
        } finally {
            if (!held) {
                opened.close();
            }
        }
        if (!held) {
            throw new BadInputException(
                    "another scatterloc is writing to " + folder + "; stop it, or choose another folder");
        }
        channel = opened;
        // If the file has been deleted again already, a stand-in that matches no file makes the next renewal act.
        identity = Disks.identity(file).or(() -> Optional.of(opened));
    }

    static BadInputException unwritable(Path folder, IOException e) {
        String reason = e instanceof AccessDeniedException
                ? "permission denied"
                : e instanceof FileAlreadyExistsException
                        ? e.getMessage() + " is a file that is in the way"
                        : e.getMessage();
        return new BadInputException(
                "cannot write results to " + folder + ": " + reason + "; choose another folder", e);
    }
}
