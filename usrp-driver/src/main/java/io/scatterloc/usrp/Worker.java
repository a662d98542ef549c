package io.scatterloc.usrp;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that runs one task each time it is asked to, for one owner at a time. The volatile field orders everything
 * else that the two threads share, and neither allocates nor takes a lock.
 */
final class Worker {
    private final Runnable task;
    private final Thread thread;

    /** The thread that waits for the task; null while the worker is idle. */
    private volatile @Nullable Thread owner;

    private volatile boolean closed;

    Worker(String name, Runnable task) {
        this.task = task;
        thread = new Thread(this::serve, name);
        thread.setDaemon(true);
        thread.start();
    }

    void begin() {
        owner = Thread.currentThread();
        LockSupport.unpark(thread);
    }

    /** Waits even if interrupted, since the task is writing to the owner's buffer. */
    void awaitEnd() {
        while (owner != null) {
            LockSupport.park(this);
        }
    }

    /** Call it only while the worker is idle. */
    void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void serve() {
        while (!closed) {
            Thread waiting = owner;
            if (waiting == null) {
                LockSupport.park(this);
            } else {
                task.run();
                owner = null;
                LockSupport.unpark(waiting);
            }
        }
    }
}
