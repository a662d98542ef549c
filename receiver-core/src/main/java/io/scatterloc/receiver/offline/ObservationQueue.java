package io.scatterloc.receiver.offline;

import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Carries one receiver's observations to the thread that merges them. The receiver waits when it is ahead. */
final class ObservationQueue implements Output {
    private static final long POLL_MILLIS = 20;

    private final BlockingQueue<Observation> queue = new ArrayBlockingQueue<>(256);
    private volatile boolean ended;

    @Override
    public boolean needsLikelihoods() {
        return true;
    }

    @Override
    public void write(Report report) throws IOException {
        try {
            boolean taken = false;
            while (!taken && !ended) {
                taken = queue.offer(report.observation(), POLL_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException("stopped while waiting for the other receivers");
        }
    }

    /** Waits for the next; null once there are no more. */
    @Nullable
    Observation take() throws InterruptedException {
        while (!ended) {
            Observation next = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
            if (next != null) {
                return next;
            }
        }
        return queue.poll();
    }

    /** Either side may end it, so that the other never waits for one that has gone. */
    void end() {
        ended = true;
    }
}
