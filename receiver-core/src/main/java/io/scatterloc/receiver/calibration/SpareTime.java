package io.scatterloc.receiver.calibration;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each task on a thread of its own, with the CPU that the stream leaves over. Fits are rare and long, and on two
 * cores one at the stream's priority would cost samples. The thread does not keep the process alive.
 */
final class SpareTime implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(SpareTime.class);

    @Override
    public void execute(Runnable task) {
        Thread thread = new Thread(
                () -> {
                    yieldToOthers();
                    task.run();
                },
                "calibration");
        thread.setDaemon(true);
        thread.start();
    }

    /** On Linux the JVM ignores a thread's priority, but each thread has a nice value, which any user may raise. */
    private static void yieldToOthers() {
        try {
            String thread = String.valueOf(
                    Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName());
            new ProcessBuilder("renice", "-n", "19", "-p", thread)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            LOG.debug("The calibration runs at the stream's priority: {}", e.toString());
        }
    }
}
