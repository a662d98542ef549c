package io.scatterloc.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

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

    public static long freeBytes(Path path) throws IOException {
        return Files.getFileStore(existing(path)).getUsableSpace();
    }
}
