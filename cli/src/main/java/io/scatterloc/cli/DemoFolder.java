package io.scatterloc.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the demo keeps its history: the user's folder, or else one that lasts as long as the demo. */
final class DemoFolder implements Closeable {
    private final Path path;
    private final boolean temporary;

    DemoFolder(@Nullable Path given) throws IOException {
        temporary = given == null;
        path = given == null ? Files.createTempDirectory("scatterloc-demo") : given;
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        if (temporary) {
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.toList()) {
                    Files.deleteIfExists(file);
                }
            }
            Files.delete(path);
        }
    }
}
