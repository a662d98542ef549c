package io.scatterloc.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;

/** Questions about a place that need not exist yet. */
public final class Disks {
    private Disks() {}

    /** The path itself, or the nearest folder above it that exists. */
    public static Path existing(Path path) {
        Path found = path.toAbsolutePath();
        for (Path above = found.getParent(); above != null && !Files.exists(found); above = found.getParent()) {
            found = above;
        }
        return found;
    }

    /**
     * What tells the file at this path from one that takes its place; nothing if there is no file. The answer is unique
     * only while the file is held open, since a file system gives a freed inode to the next file.
     */
    public static Optional<Object> identity(Path path) {
        try {
            Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return Optional.of(key == null ? path : key);
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    public static long freeBytes(Path path) throws IOException {
        return Files.getFileStore(existing(path)).getUsableSpace();
    }
}
