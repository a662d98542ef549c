package io.scatterloc.outputs.mqtt;

import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.OutputThread;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that keeps a connection up and empties the backlog into it. */
final class Sender {
    private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
    private static final long FIRST_PAUSE_NANOS = Duration.ofMillis(250).toNanos();
    private static final long LONGEST_PAUSE_NANOS = Duration.ofSeconds(15).toNanos();
    private static final long PARK_NANOS = Duration.ofMillis(100).toNanos();
    private static final Duration DRAIN = Duration.ofMillis(300);
    private static final Duration STOP = Duration.ofMillis(450);

    private final Broker broker;
    private final Backlog backlog;
    private final FaultLog faults;
    private final FaultLog drops;
    private final OutputThread thread = new OutputThread("mqtt-sender", this::run);
    private final AtomicLong failures = new AtomicLong();
    private volatile boolean connected;
    private volatile boolean stopping;
    private volatile long stopAskedAtNanos;
    private long dropsLogged;

    Sender(Broker broker, Backlog backlog, Consumer<String> warn) {
        this.broker = broker;
        this.backlog = backlog;
        faults = new FaultLog(warn);
        drops = new FaultLog(ignored -> warn.accept("MQTT has dropped " + backlog.droppedPositions() + " positions and "
                + backlog.droppedEvents() + " events that " + broker.uri() + " did not take in time"));
    }

    void start() {
        thread.start();
    }

    void check() {
        thread.check();
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    boolean connected() {
        return connected;
    }

    /** Connections that were lost or never came about. */
    long failures() {
        return failures.get();
    }

    /** Gives the backlog a moment to drain, and drops the rest. */
    void stop() {
        stopAskedAtNanos = System.nanoTime();
        stopping = true;
        wake();
        try {
            thread.join(STOP.toMillis() + 50);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        backlog.dropAll();
    }

    private void run() {
        long pauseNanos = FIRST_PAUSE_NANOS;
        do {
            // Only a lasting connection resets the back-off: two clients with one id evict each other at once.
            if (attempt() > LONGEST_PAUSE_NANOS) {
                pauseNanos = FIRST_PAUSE_NANOS;
            }
            long untilNanos = System.nanoTime() + pauseNanos;
            while (!stopping && untilNanos - System.nanoTime() > 0) {
                park();
            }
            pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
        } while (!stopping);
        backlog.dropAll();
        noteDrops();
        faults.flush();
        drops.flush();
    }

    /** Makes one connection and serves it until it ends. Returns how long it lasted, in nanoseconds. */
    private long attempt() {
        try {
            Connection connection = new Connection(broker, backlog, this::wake);
            try {
                return serve(connection);
            } finally {
                connected = false;
                CompletableFuture<?> ended = connection.end();
                while (stopping && connection.accepted() && !ended.isDone() && !overdue(STOP)) {
                    park();
                }
            }
        } catch (RuntimeException e) {
            failed("Cannot use", e.toString());
            return 0;
        }
    }

    private long serve(Connection connection) {
        while (!connection.accepted() && !connection.failed() && !overdue(DRAIN)) {
            park();
        }
        if (!connection.accepted()) {
            if (connection.failed()) {
                failed("Cannot connect to", connection.reason());
            }
            return 0;
        }
        long sinceNanos = System.nanoTime();
        LOG.info("Publishing to the MQTT broker at {}", broker.uri());
        connection.publishStatus("online");
        connected = true;
        connection.pump();
        while (!connection.failed() && !overdue(DRAIN) && !(stopping && backlog.queued() == 0)) {
            park();
            connection.pump();
        }
        if (connection.failed()) {
            failed("Lost", connection.reason());
        }
        return System.nanoTime() - sinceNanos;
    }

    private void failed(String what, String reason) {
        faults.report(what + " the MQTT broker at " + broker.uri() + ", and will try again: " + reason);
        failures.incrementAndGet();
    }

    private boolean overdue(Duration limit) {
        return stopping && System.nanoTime() - stopAskedAtNanos > limit.toNanos();
    }

    /** Parks briefly, in case a lock in the logger or the library has consumed the wake-up. */
    private void park() {
        noteDrops();
        faults.look();
        drops.look();
        LockSupport.parkNanos(stopping ? PARK_NANOS / 10 : PARK_NANOS);
    }

    private void noteDrops() {
        long dropped = backlog.droppedPositions() + backlog.droppedEvents();
        if (dropped > dropsLogged) {
            dropsLogged = dropped;
            // The line is worded as it is logged, with the totals of that moment.
            drops.report("");
        }
    }
}
