package io.scatterloc.receiver.calibration;

import io.scatterloc.receiver.monitor.Niceness;
import java.util.concurrent.Executor;

/**
 * Runs each task on a thread of its own, with the CPU that the stream leaves over. Fits are rare and long, and on two
 * cores one at the stream's priority would cost samples. The thread does not keep the process alive.
 */
final class SpareTime implements Executor {
    @Override
    public void execute(Runnable task) {
        Thread thread = new Thread(
                () -> {
                    Niceness.lowerThisThread(Niceness.UTMOST);
                    task.run();
                },
                "calibration");
        thread.setDaemon(true);
        thread.start();
    }
}
