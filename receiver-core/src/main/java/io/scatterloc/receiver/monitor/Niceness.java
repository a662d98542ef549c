package io.scatterloc.receiver.monitor;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes threads give way to the rest of the process. On Linux the JVM ignores a thread's priority, but each thread has
 * a nice value, which any user may raise and which the threads that it starts inherit. Each step takes a fifth off its
 * share of a busy core. Where this cannot be done, the threads stay as they are.
 */
public final class Niceness {
    /** Enough steps to reach the lowest priority from any other. */
    public static final int UTMOST = 39;

    private static final Logger LOG = LoggerFactory.getLogger(Niceness.class);
    private static final int NICEST = 19;
    private static final int PATIENCE_SECONDS = 2;

    /** Where the nice value is in a stat file, counting from the field after the name. */
    private static final int NICE_FIELD = 16;

    private Niceness() {}

    /** Puts the calling thread this many steps below the process. */
    public static void lowerThisThread(int steps) {
        try {
            Path own = Files.readSymbolicLink(Path.of("/proc/thread-self"));
            renice(steps, List.of(String.valueOf(own.getFileName())));
        } catch (IOException e) {
            LOG.debug("A thread keeps its priority: {}", e.toString());
        }
    }

    /** Puts threads this many steps below the process. Linux knows them by the first 15 bytes of their names. */
    public static void lowerThreads(int steps, Predicate<String> named) {
        List<String> ids = new ArrayList<>();
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
            for (Path thread : threads) {
                if (named.test(nameOf(thread))) {
                    ids.add(String.valueOf(thread.getFileName()));
                }
            }
            renice(steps, ids);
        } catch (IOException e) {
            LOG.debug("Some threads keep their priority: {}", e.toString());
        }
    }

    /** Returns the nice value in the stat file of a process or a thread. */
    static int of(Path folder) throws IOException {
        String stat = Files.readString(folder.resolve("stat"), StandardCharsets.ISO_8859_1);
        return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[NICE_FIELD]);
    }

    private static String nameOf(Path thread) {
        try {
            return Files.readString(thread.resolve("comm"), StandardCharsets.ISO_8859_1)
                    .strip();
        } catch (IOException ended) {
            return "";
        }
    }

    private static void renice(int steps, List<String> ids) throws IOException {
        int nice = Math.min(NICEST, of(Path.of("/proc/self")) + steps);
        // Without an option the number is the new value, whereas -n means an increment to some versions.
        List<String> command = new ArrayList<>(List.of("renice", Integer.toString(nice), "-p"));
        command.addAll(ids);
        try {
            new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start()
                    .waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
