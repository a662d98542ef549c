package io.scatterloc.outputs.mqtt;

import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One attempt to reach the broker, and the messages in flight on it. One thread uses it, and never waits in it. */
final class Connection {
    /** The library blocks its caller beyond 64 unconfirmed publications. */
    static final int MOST_IN_FLIGHT = 48;

    private record Flight(CompletableFuture<?> confirmation, long sentAtNanos) {}

    private final Broker broker;
    private final Backlog backlog;
    private final Runnable wake;
    private final Mqtt3AsyncClient client;
    private final CompletableFuture<?> accepted;
    private final Deque<Flight> flights = new ArrayDeque<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** {@code wake} is run, on any thread, whenever a step of the connection completes or fails. */
    Connection(Broker broker, Backlog backlog, Runnable wake) {
        this.broker = broker;
        this.backlog = backlog;
        this.wake = wake;
        client = broker.client(end -> fail(end.getCause()));
        accepted = watched(client.connect(broker.connectPacket()));
    }

    boolean accepted() {
        return succeeded(accepted);
    }

    boolean failed() {
        return failure.get() != null;
    }

    /** Says why the connection failed, for the log. */
    String reason() {
        String reason = "no answer";
        for (Throwable cause = failure.get(); cause != null; cause = cause.getCause()) {
            if (cause instanceof Mqtt3ConnAckException refusal) {
                return "refused with " + refusal.getMqttMessage().getReturnCode();
            }
            reason = Objects.requireNonNullElse(cause.getMessage(), reason);
        }
        return reason;
    }

    /** Sends a retained status without waiting. */
    @SuppressWarnings("FutureReturnValueIgnored") // a failure is noted by the watcher
    void publishStatus(String status) {
        watched(client.publish(broker.status(status)));
    }

    /** Records what the broker has acknowledged, and sends as many messages as the in-flight limit allows. */
    void pump() {
        settle();
        // This catches a broker that answers pings but acknowledges nothing. It waits longer than the keep-alive,
        // since only the keep-alive closes a socket whose buffer has no room for a DISCONNECT.
        if (!flights.isEmpty()
                && System.nanoTime() - flights.getFirst().sentAtNanos()
                        > 3 * broker.timeout().toNanos()) {
            fail(new TimeoutException("it has stopped confirming messages"));
        }
        while (!failed() && flights.size() < MOST_IN_FLIGHT) {
            Message next = backlog.take();
            if (next == null) {
                return;
            }
            flights.addLast(new Flight(watched(client.publish(broker.publication(next))), System.nanoTime()));
        }
    }

    /** Whether the broker has acknowledged all that was sent. */
    boolean settled() {
        settle();
        return flights.isEmpty();
    }

    Broker broker() {
        return broker;
    }

    /** Returns unacknowledged messages to the backlog and disconnects, even if the connection is accepted later. */
    CompletableFuture<?> end() {
        settle();
        backlog.recall();
        return watched(accepted.thenCompose(acknowledgement -> {
            // A broker discards the last will of a client that disconnects cleanly, so it is published here.
            var status = watched(client.publish(broker.status("offline")));
            return failed() ? client.disconnect() : status.thenCompose(sent -> client.disconnect());
        }));
    }

    private void settle() {
        while (!flights.isEmpty() && succeeded(flights.getFirst().confirmation())) {
            flights.removeFirst();
            backlog.confirm();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the derived future only repeats the outcome
    private <T> CompletableFuture<T> watched(CompletableFuture<T> step) {
        // The callback is attached to the step itself, so the step is complete when the woken thread checks it.
        step.whenComplete((result, error) -> {
            if (error == null) {
                wake.run();
            } else {
                fail(error);
            }
        });
        return step;
    }

    private void fail(Throwable cause) {
        failure.compareAndSet(null, cause);
        wake.run();
    }

    private static boolean succeeded(CompletableFuture<?> step) {
        return step.isDone() && !step.isCompletedExceptionally();
    }
}
