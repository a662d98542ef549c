package io.scatterloc.outputs;

import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.OutputQueue.Delivery;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands each notice to every output, through one queue for each. One rule holds for all of them: {@link Delivery} says
 * what a full queue or an I/O error costs, and anything else that an output throws is its death, which ends the run.
 */
public final class FanOut {
    private static final Logger LOG = LoggerFactory.getLogger(FanOut.class);
    private static final Duration DRAIN = Duration.ofMillis(800);

    private final Delivery delivery;
    private final List<OutputQueue> queues = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Map.Entry<String, Throwable>> death = new CompletableFuture<>();
    private boolean drained;

    public FanOut(Delivery delivery, Map<String, Output> outputs) {
        this.delivery = delivery;
        outputs.forEach(this::add);
    }

    /** Takes over an output, which {@link #drain} closes. It may join while notices flow. */
    public void add(String name, Output output) {
        queues.add(OutputQueue.start(name, output, delivery, cause -> die(name, cause)));
    }

    /** Lets an output write what it has queued and close, without waiting for it. Returns its queue, if there was one. */
    public Optional<OutputQueue> remove(String name) {
        Optional<OutputQueue> found =
                queues.stream().filter(queue -> queue.name().equals(name)).findFirst();
        found.ifPresent(queues::remove);
        found.ifPresent(OutputQueue::finish);
        return found;
    }

    /** Gives every output new settings, at this place among the notices. It never waits. */
    public void reconfigure(Configuration configuration) {
        queues.forEach(queue -> queue.reconfigure(configuration));
    }

    public void offer(Notice notice) {
        Notice light = notice instanceof Report report ? report.withoutLikelihoods() : notice;
        for (OutputQueue queue : queues) {
            queue.offer(queue.needsLikelihoods() ? notice : light);
        }
    }

    /** Tells of the first output that dies, at once if one already has. */
    @SuppressWarnings("FutureReturnValueIgnored") // a listener only notes the death, so there is no result to check
    public void onDeath(BiConsumer<String, Throwable> listener) {
        death.thenAccept(dead -> listener.accept("output " + dead.getKey(), dead.getValue()));
    }

    public boolean failed() {
        return death.isDone();
    }

    public Delivery delivery() {
        return delivery;
    }

    public List<OutputQueue> queues() {
        return List.copyOf(queues);
    }

    /** Whether each {@link Output.Recovering} output works, by name. */
    public Map<String, Boolean> working() {
        Map<String, Boolean> working = new LinkedHashMap<>();
        queues.forEach(queue -> queue.ok().ifPresent(ok -> working.put(queue.name(), ok)));
        return working;
    }

    /**
     * Writes what is queued and closes the outputs; a second call does nothing. A lossless output has all the time that
     * it needs, unless {@code hurry} says that somebody is waiting for the process to end.
     */
    public synchronized void drain(BooleanSupplier hurry) throws InterruptedException {
        if (drained) {
            return;
        }
        drained = true;
        queues.forEach(OutputQueue::finish);
        long deadline = System.nanoTime() + DRAIN.toNanos();
        for (OutputQueue queue : queues) {
            boolean done = queue.drain(Duration.ofNanos(deadline - System.nanoTime()));
            while (!done && delivery == Delivery.LOSSLESS && !hurry.getAsBoolean()) {
                done = queue.drain(DRAIN);
            }
            if (!done && delivery == Delivery.LOSSLESS) {
                die(queue.name(), new IOException("stopped with results unwritten"));
            } else if (!done) {
                LOG.warn("Output '{}' is blocked; its last results are lost", queue.name());
            }
        }
    }

    private void die(String name, Throwable cause) {
        death.complete(Map.entry(name, cause));
    }
}
