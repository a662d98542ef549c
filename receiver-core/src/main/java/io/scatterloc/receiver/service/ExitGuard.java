package io.scatterloc.receiver.service;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Sees to it that the process ends once its job has. Closing a radio or writing to a blocked stream can take for ever,
 * and a daemon that has found its own fault but cannot exit is never restarted. The state is the process's, so static.
 */
public final class ExitGuard {
    private static final long GRACE_MILLIS = 3000;

    private static volatile boolean ownsProcess;
    private static volatile int status = 1;

    private ExitGuard() {}

    /** Only {@code main} calls this. Without it, as in a test, nothing is ever halted. */
    public static void enable() {
        ownsProcess = true;
    }

    /** What to exit with if time runs out: 0 once a daemon has drained, since only tidying up is left; else 1. */
    public static int status() {
        return status;
    }

    static boolean ownsProcess() {
        return ownsProcess;
    }

    static void drained() {
        status = 0;
    }

    static void failed() {
        status = 1;
        if (ownsProcess) {
            CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> Runtime.getRuntime().halt(1));
        }
    }
}
