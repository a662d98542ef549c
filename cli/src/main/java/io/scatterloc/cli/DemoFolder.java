package io.scatterloc.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A folder that lasts as long as the demo. It holds what is learned, and the history unless the user keeps that. */
final class DemoFolder implements Closeable {
    private final Path path;

    DemoFolder() throws IOException {
        path = Files.createTempDirectory("scatterloc-demo");
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.toList()) {
                Files.deleteIfExists(file);
            }
        }
        Files.delete(path);
    }
}
