package io.scatterloc.outputs.http;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A thread for each request, up to a limit. There is no queue, so a health check never waits behind a slow client. */
final class RequestThreads implements Executor {
    private static final int MOST_THREADS = 32;
    private static final long SLOW_NANOS = Duration.ofSeconds(2).toNanos();

    private final AtomicLong slow = new AtomicLong();
    private final ExecutorService threads =
            new ThreadPoolExecutor(1, MOST_THREADS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), task -> {
                Thread thread = new Thread(task, "http");
                thread.setDaemon(true);
                return thread;
            });

    @Override
    public void execute(Runnable request) {
        try {
            threads.execute(() -> time(request));
        } catch (RejectedExecutionException e) {
            slow.incrementAndGet();
            throw e; // the server then closes the connection
        }
    }

    long slow() {
        return slow.get();
    }

    void close() {
        threads.shutdownNow();
    }

    private void time(Runnable request) {
        long startNanos = System.nanoTime();
        request.run();
        if (System.nanoTime() - startNanos > SLOW_NANOS) {
            slow.incrementAndGet();
        }
    }
}
