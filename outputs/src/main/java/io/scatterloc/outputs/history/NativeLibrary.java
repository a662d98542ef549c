package io.scatterloc.outputs.history;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite. Left alone, the driver unpacks it into /tmp, which may be mounted noexec, and leaves a megabyte there
 * whenever the JVM is killed or halted.
 */
final class NativeLibrary {
    private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";
    private static final String PREFIX = "scatterloc-sqlite-";
    private static final long ROOM_BYTES = 2_000_000;
    private static final Duration ABANDONED_AFTER = Duration.ofMinutes(1);

    /** The driver logs a stack trace at each attempt, so a folder that cannot run code is tried once. */
    private static final Set<String> UNFIT = new HashSet<>();

    private static boolean loaded;

    private NativeLibrary() {}

    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        String chosen = System.getProperty(FOLDER_PROPERTY);
        IOException failure = new IOException("cannot load SQLite; set XDG_CACHE_HOME to a folder that is writable,"
                + " has 2 MB free and is not mounted noexec");
        for (String parent :
                Arrays.asList(chosen, System.getenv("XDG_CACHE_HOME"), System.getProperty("java.io.tmpdir"))) {
            if (parent == null
                    || UNFIT.contains(parent)
                    || Path.of(parent).toFile().getUsableSpace() < ROOM_BYTES) {
                continue;
            }
            try {
                loadUnder(parent);
                loaded = true;
                return;
            } catch (IOException e) {
                failure.addSuppressed(e);
            } finally {
                if (chosen == null) {
                    System.clearProperty(FOLDER_PROPERTY);
                } else {
                    System.setProperty(FOLDER_PROPERTY, chosen);
                }
            }
        }
        throw failure;
    }

    private static void loadUnder(String parent) throws IOException {
        sweep(Path.of(parent));
        Path folder = Files.createTempDirectory(Path.of(parent), PREFIX);
        try {
            System.setProperty(FOLDER_PROPERTY, folder.toString());
            SQLiteJDBCLoader.initialize();
        } catch (Exception e) {
            UNFIT.add(parent);
            throw new IOException(e);
        } finally {
            // A library that is loaded no longer needs its file.
            remove(folder);
        }
    }

    /** Removes the folders of processes that were killed between unpacking and loading. */
    private static void sweep(Path parent) throws IOException {
        long beforeMillis = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            for (Path folder : folders) {
                if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                        && folder.toFile().lastModified() < beforeMillis) {
                    remove(folder);
                }
            }
        }
    }

    /** Removes a folder if it can. One that stays is another user's, or is left for the next sweep. */
    private static void remove(Path folder) {
        File[] files = folder.toFile().listFiles((unused, name) -> name.startsWith("sqlite-"));
        if (files != null) {
            for (File file : files) {
                file.delete();
            }
            folder.toFile().delete();
        }
    }
}
