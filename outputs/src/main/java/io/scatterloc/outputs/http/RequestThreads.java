package io.scatterloc.outputs.http;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A thread for each request, up to a limit. There is no queue, so a health check never waits behind a slow client. A
 * thread whose client has stopped reading is interrupted, which closes the connection.
 */
final class RequestThreads implements Executor {
    private static final long SLOW_NANOS = Duration.ofSeconds(2).toNanos();

    private final AtomicLong slow = new AtomicLong();
    private final Map<Thread, Long> progressNanos = new ConcurrentHashMap<>();
    private final ExecutorService threads;
    private final ScheduledExecutorService watchdog;

    @SuppressWarnings("FutureReturnValueIgnored") // the task cannot fail, and ends with its executor
    RequestThreads(int mostThreads, Duration patience) {
        ThreadFactory factory = task -> {
            Thread thread = new Thread(task, "http");
            thread.setDaemon(true);
            return thread;
        };
        threads = new ThreadPoolExecutor(1, mostThreads, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), factory);
        watchdog = Executors.newSingleThreadScheduledExecutor(factory);
        long nanos = patience.toNanos();
        watchdog.scheduleWithFixedDelay(() -> endStalled(nanos), nanos, nanos / 8, TimeUnit.NANOSECONDS);
    }

    @Override
    public void execute(Runnable request) {
        try {
            threads.execute(() -> watch(request));
        } catch (RejectedExecutionException e) {
            slow.incrementAndGet();
            throw e; // the server then closes the connection
        }
    }

    /** Says that the calling thread's request has got further. */
    void progress() {
        long now = System.nanoTime();
        Long before = progressNanos.put(Thread.currentThread(), now);
        if (before != null && now - before > SLOW_NANOS) {
            slow.incrementAndGet();
        }
    }

    long slow() {
        return slow.get();
    }

    void close() {
        watchdog.shutdownNow();
        threads.shutdownNow();
    }

    private void watch(Runnable request) {
        progress();
        try {
            request.run();
        } finally {
            progress();
            progressNanos.remove(Thread.currentThread());
        }
    }

    /** The interrupt is sent under the entry's lock, so that it cannot reach the thread's next request. */
    private void endStalled(long patienceNanos) {
        for (Thread each : progressNanos.keySet()) {
            progressNanos.computeIfPresent(each, (thread, nanos) -> {
                if (System.nanoTime() - nanos > patienceNanos) {
                    thread.interrupt();
                }
                return nanos;
            });
        }
    }
}
