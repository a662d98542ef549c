package io.scatterloc.outputs;

import org.jspecify.annotations.Nullable;

/** A further thread that an output needs. The output calls {@link #check} as it works, so that the two die together. */
public final class OutputThread extends Thread {
    private volatile @Nullable Throwable death;

    public OutputThread(String name, Runnable loop) {
        super(loop, name);
        setDaemon(true);
        setUncaughtExceptionHandler((thread, cause) -> death = cause);
    }

    /** Waits for the thread to end: for this long at most, or with 0 for as long as it takes. */
    public void await(long millis) {
        try {
            join(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Throws if an exception has ended the thread. */
    public void check() {
        Throwable cause = death;
        if (cause != null) {
            throw new IllegalStateException("the thread '" + getName() + "' has died: " + cause, cause);
        }
    }
}
