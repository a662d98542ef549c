package io.scatterloc.outputs.lines;

import io.scatterloc.model.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second scatterloc out of a folder, until it is closed or the process ends. */
public final class FolderLock implements Closeable {
    private static final String FILE = ".scatterloc.lock";

    private final FileChannel channel;

    private FolderLock(FileChannel channel) {
        this.channel = channel;
    }

    /** Creates the folder if need be. */
    public static FolderLock take(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            boolean held = false;
            try {
                held = channel.tryLock() != null;
            } catch (OverlappingFileLockException byThisJvm) {
                held = false;
            } finally {
                if (!held) {
                    channel.close();
                }
            }
            if (!held) {
                throw new BadInputException(
                        "another scatterloc is writing to " + folder + "; stop it, or choose another folder");
            }
            return new FolderLock(channel);
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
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
