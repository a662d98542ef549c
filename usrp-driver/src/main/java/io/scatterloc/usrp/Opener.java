package io.scatterloc.usrp;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens and frees radios, with back-off, for a thread that must not wait long. One worker does both, so a radio is
 * always freed before its successor is opened.
 */
final class Opener {
    private static final Logger LOG = LoggerFactory.getLogger(Opener.class);
    /** UHD takes up to a second to give up its claim. A process that ends sooner locks the radio for five. */
    private static final long CLOSE_SECONDS = 2;

    private final RadioConfig config;
    private final long firstBackoffNanos;
    private final long longestBackoffNanos;
    private final ExecutorService worker = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "usrp-open");
        thread.setDaemon(true);
        return thread;
    });

    private @Nullable CompletableFuture<Radio> attempt;
    private long backoffNanos;
    private long dueNanos = System.nanoTime();
    private boolean openedBefore;

    Opener(RadioConfig config, Recovery recovery) {
        this.config = config;
        firstBackoffNanos = recovery.firstBackoff().toNanos();
        longestBackoffNanos = recovery.longestBackoff().toNanos();
        backoffNanos = firstBackoffNanos;
    }

    /** Returns the open radio, or null if there is none within the time. Throws what a failed attempt threw. */
    @Nullable
    Radio poll(long patienceNanos) {
        if (attempt == null) {
            long earlyNanos = dueNanos - System.nanoTime();
            if (earlyNanos > 0) {
                LockSupport.parkNanos(Math.min(earlyNanos, patienceNanos));
                return null;
            }
            boolean proven = openedBefore;
            attempt = CompletableFuture.supplyAsync(() -> Radio.open(config, proven, worker::isShutdown), worker);
        }
        try {
            Radio radio = attempt.get(patienceNanos, NANOSECONDS);
            attempt = null;
            openedBefore = true;
            return radio;
        } catch (TimeoutException stillOpening) {
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException e) {
            attempt = null;
            backOff();
            if (e.getCause() instanceof UhdException failure) {
                throw failure;
            }
            throw new IllegalStateException("opening the radio failed unexpectedly", e);
        }
    }

    /** Frees a radio that has failed; polling will bring another. */
    void replace(Radio failed) {
        worker.execute(failed::close);
        backOff();
    }

    void resetBackoff() {
        backoffNanos = firstBackoffNanos;
    }

    private void backOff() {
        dueNanos = System.nanoTime() + backoffNanos;
        backoffNanos = Math.min(2 * backoffNanos, longestBackoffNanos);
    }

    void close(@Nullable Radio radio) {
        if (radio != null) {
            worker.execute(radio::close);
        }
        CompletableFuture<Radio> unclaimed = attempt;
        if (unclaimed != null) {
            worker.execute(() -> {
                if (!unclaimed.isCompletedExceptionally()) {
                    unclaimed.join().close();
                }
            });
        }
        worker.shutdown();
        try {
            if (!worker.awaitTermination(CLOSE_SECONDS, SECONDS)) {
                LOG.warn("UHD is still busy with the radio; it will be freed in the background");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
