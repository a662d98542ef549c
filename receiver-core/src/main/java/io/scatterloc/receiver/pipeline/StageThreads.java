package io.scatterloc.receiver.pipeline;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** A pipeline's threads. They start together, and the first to fail halts them all. */
final class StageThreads {
    private static final ThreadMXBean CLOCKS = ManagementFactory.getThreadMXBean();

    private final List<Worker> workers = new ArrayList<>();
    private final AtomicReference<StageFailure> failure = new AtomicReference<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean halted;

    private record Worker(String stage, Thread thread, Runnable halt, AtomicLong cpuNanos) {}

    /** What one thread does. */
    interface Loop {
        void run() throws IOException;
    }

    /** Only before {@link #start}. {@code halt} makes {@code loop} return soon, and does not wait for that. */
    void add(String stage, Loop loop, Runnable halt) {
        AtomicLong cpuNanos = new AtomicLong();
        long number = count(stage);
        Thread thread = new Thread(
                () -> {
                    try {
                        loop.run();
                    } catch (Throwable e) {
                        fail(stage, e);
                    }
                    cpuNanos.accumulateAndGet(CLOCKS.getCurrentThreadCpuTime(), Math::max);
                },
                stage + "-" + number);
        thread.setDaemon(true);
        workers.add(new Worker(stage, thread, halt, cpuNanos));
    }

    void start() {
        workers.forEach(worker -> worker.thread().start());
    }

    void fail(String stage, Throwable cause) {
        failure.compareAndSet(null, new StageFailure(stage, cause));
        halt();
    }

    /** The failure carries the stack of the stage's thread, and of several the one that is deepest in its work. */
    void failHung(String stage, Duration limit) {
        TimeoutException hang = new TimeoutException("no progress for " + limit.toSeconds() + " s");
        workers.stream()
                .filter(worker -> worker.stage().equals(stage))
                .map(worker -> worker.thread().getStackTrace())
                .max(Comparator.comparingInt(stack -> stack.length))
                .ifPresent(hang::setStackTrace);
        fail(stage, hang);
    }

    long count(String stage) {
        return workers.stream().filter(worker -> worker.stage().equals(stage)).count();
    }

    void halt() {
        halted = true;
        workers.forEach(worker -> worker.halt().run());
        ended.countDown();
    }

    boolean halted() {
        return halted;
    }

    Optional<StageFailure> failure() {
        return Optional.ofNullable(failure.get());
    }

    boolean awaitHalt(Duration limit) throws InterruptedException {
        return ended.await(limit.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Gives up on threads that are stuck: they are daemons, and cannot keep the process alive. */
    void join(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        for (Worker worker : workers) {
            TimeUnit.NANOSECONDS.timedJoin(worker.thread(), deadline - System.nanoTime());
        }
    }

    /** From the threads' CPU clocks, which cost the stages nothing and leave out time spent waiting for a core. */
    Map<String, Double> cpuSeconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (Worker worker : workers) {
            long now = CLOCKS.getThreadCpuTime(worker.thread().getId()); // −1 unless it is running
            seconds.merge(worker.stage(), worker.cpuNanos().accumulateAndGet(now, Math::max) * 1e-9, Double::sum);
        }
        return seconds;
    }
}
