package io.scatterloc.outputs;

import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bounded queue and a thread in front of one output, so that a slow output holds up nothing else.
 * Events have room of their own in it, since the next position makes up for a lost one and nothing makes up for an event.
 */
public final class OutputQueue {
    private static final Logger LOG = LoggerFactory.getLogger(OutputQueue.class);
    private static final int CAPACITY = 4096;

    /** An event takes about 100 bytes, and all of a site's tags may leave their zones and fall silent at once. */
    static final int EVENT_CAPACITY = 65_536;

    private static final long POLL_MILLIS = 20;

    /** A thread that has emptied its queue rests this long. Waking it for every notice would cost more than its work. */
    private static final long REST_MILLIS = 8;

    private final String name;
    private final Output output;
    private final Delivery delivery;
    private final Consumer<Throwable> onDeath;
    /** It holds notices, and the configuration of each reload in its place among them. */
    private final BlockingQueue<Object> queue = new LinkedBlockingQueue<>();

    private final Semaphore room = new Semaphore(CAPACITY);
    private final Semaphore eventRoom = new Semaphore(EVENT_CAPACITY);
    private final AtomicLong droppedEvents = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong errors = new AtomicLong();
    private final FaultLog faults = FaultLog.ofRetries(LOG);
    private final Thread thread;
    private volatile boolean closing;

    /** What gives way when the output is slow or fails. */
    public enum Delivery {
        /** The sender waits for room, and an I/O error is the output's death. */
        LOSSLESS,
        /** Reports are dropped and I/O errors are survived; both are counted. */
        BEST_EFFORT
    }

    private OutputQueue(String name, Output output, Delivery delivery, Consumer<Throwable> onDeath) {
        this.name = name;
        this.output = output;
        this.delivery = delivery;
        this.onDeath = onDeath;
        thread = new Thread(this::run, "output-" + name);
        thread.setDaemon(true);
    }

    /** Takes over the output, which it closes in the end. {@code onDeath} hears of what ended the thread early. */
    public static OutputQueue start(String name, Output output, Delivery delivery, Consumer<Throwable> onDeath) {
        OutputQueue queue = new OutputQueue(name, output, delivery, onDeath);
        queue.thread.start();
        return queue;
    }

    /** A report's events are queued after it, even if the report itself is dropped. */
    public void offer(Notice notice) {
        if (admit(roomFor(notice))) {
            queue.add(notice);
        } else {
            dropped.incrementAndGet();
            droppedEvents.addAndGet(notice instanceof TagEvent ? 1 : 0);
        }
        if (notice instanceof Report report) {
            report.events().forEach(this::offer);
        }
    }

    /** The output gets the settings after all that is queued. They need no room, so they are never dropped. */
    void reconfigure(Configuration configuration) {
        queue.add(configuration);
    }

    /** Begins to drain without waiting, so that several outputs can do so at once. */
    void finish() {
        closing = true;
    }

    /** Writes what is queued and closes the output. Returns false if that had not ended in time. */
    public boolean drain(Duration limit) throws InterruptedException {
        finish();
        thread.join(Math.max(1, limit.toMillis()));
        return !thread.isAlive();
    }

    public String name() {
        return name;
    }

    boolean needsLikelihoods() {
        return output.needsLikelihoods();
    }

    public boolean alive() {
        return thread.isAlive();
    }

    public void bind(Metrics metrics) {
        metrics.counter("output.dropped", "Reports an output was too slow for", this::dropped, "output", name);
        metrics.counter("output.errors", "Writes that failed", this::errors, "output", name);
        metrics.gauge("output.queue.fill.ratio", "Share of the queue in use", this::fill, "output", name);
        metrics.counter(
                "output.events.dropped", "Those of the dropped that were events", droppedEvents::get, "output", name);
        if (ok().isPresent()) {
            metrics.gauge("output.ok", "1 while the output works", () -> ok().orElseThrow() ? 1 : 0, "output", name);
        }
        output.bind(metrics);
    }

    /** Whether the output works; empty for one that does not say. */
    Optional<Boolean> ok() {
        return output instanceof Output.Recovering own ? Optional.of(alive() && own.ok()) : Optional.empty();
    }

    /** Reports and events for which the queue had no room. */
    public long dropped() {
        return dropped.get();
    }

    /** Writes that failed. */
    public long errors() {
        return errors.get();
    }

    /** The share of the room for reports, or else of that for events, that is in use; whichever is larger. */
    public double fill() {
        return 1
                - Math.min(
                        (double) room.availablePermits() / CAPACITY,
                        (double) eventRoom.availablePermits() / EVENT_CAPACITY);
    }

    private Semaphore roomFor(Notice notice) {
        return notice instanceof TagEvent ? eventRoom : room;
    }

    private boolean admit(Semaphore places) {
        boolean taken = places.tryAcquire();
        try {
            while (!taken && delivery == Delivery.LOSSLESS && thread.isAlive()) {
                taken = places.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return taken;
    }

    @SuppressWarnings("try") // the resource is there only to be closed
    private void run() {
        try (Closeable closer = this::close) {
            while (!closing || !queue.isEmpty()) {
                Object next = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                deliver(next);
                faults.look();
                if (next != null && queue.isEmpty() && !closing) {
                    Thread.sleep(REST_MILLIS);
                }
            }
        } catch (Throwable e) {
            onDeath.accept(e);
        }
    }

    private void deliver(@Nullable Object next) throws IOException {
        if (next instanceof Notice notice) {
            roomFor(notice).release();
        }
        try {
            if (next instanceof Report report) {
                output.write(report);
            } else if (next instanceof Position position) {
                output.place(position);
            } else if (next instanceof TagEvent event) {
                output.announce(event);
            } else if (next instanceof Configuration configuration) {
                output.reconfigure(configuration);
            }
            if (queue.isEmpty()) {
                output.flush();
            }
        } catch (IOException e) {
            failed(e);
        }
    }

    private void close() throws IOException {
        try {
            output.close();
        } catch (IOException e) {
            failed(e);
        }
        faults.flush();
    }

    private void failed(IOException e) throws IOException {
        errors.incrementAndGet();
        if (delivery == Delivery.LOSSLESS) {
            throw e;
        }
        faults.report("Output '" + name + "' is losing results: " + e.getMessage());
    }
}
