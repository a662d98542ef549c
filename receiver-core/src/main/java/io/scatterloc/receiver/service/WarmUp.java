package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.monitor.Niceness;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.source.Deadline;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets the hot path compiled before samples start to count, since no ring could ride out the interpreter. A throwaway
 * pipeline runs beside the rest of the start-up until it is cheap enough to keep up, or has had enough
 * signal. What is left is compiled while the stream runs, on the CPU that it leaves over.
 */
final class WarmUp implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final Duration WINDOW = Duration.ofMillis(50);
    private static final Duration HALT_LIMIT = Duration.ofSeconds(2);

    /**
     * A first pipeline runs only this long. What a stream does once, at its start, is then done again while the JVM is
     * profiling. It would otherwise be left out of the compiled code, which the real stream's first block would undo.
     */
    private static final double FIRST_SIGNAL_SECONDS = 0.05;

    /** By then every hot method has been called often enough, and a load that is still high is that of the signal. */
    private static final double MOST_SIGNAL_SECONDS = 1.5;

    /** The load is taken over this much signal, which holds enough packets to stand for the rest. */
    private static final double MEASURED_SIGNAL_SECONDS = 0.15;

    /** The rest is for the outputs, which start cold, and for catching up after a method has been compiled again. */
    private static final double MOST_LOAD = 0.5;

    /** The rehearsal only has to show the compiler what is hot, and so takes the CPU that the compiler leaves. */
    private static final int REHEARSAL_NICENESS = 8;

    /** Once the stream runs, compilers and outputs can wait, and samples cannot. */
    private static final int BYSTANDER_NICENESS = 14;

    private final Duration limit;
    private volatile boolean cancelled;
    private @Nullable FutureTask<?> task;

    /** Opens a signal, which should have tags in it, and has it {@linkplain #rehearse rehearsed}. */
    interface Script {
        void play(BooleanSupplier enough) throws IOException, InterruptedException;
    }

    /** How far a pipeline has come, and at what cost. */
    record Mark(double signalSeconds, Map<String, Double> cpuSeconds) {
        /** Returns the share of all cores, or of its own for the busiest thread if that is more, that real time would take. */
        double loadSince(Mark before, Map<String, Long> threads, int cores) {
            double total = 0;
            double busiest = 0;
            for (Map.Entry<String, Double> stage : cpuSeconds.entrySet()) {
                double used = stage.getValue() - before.cpuSeconds.getOrDefault(stage.getKey(), 0.0);
                total += used;
                busiest = Math.max(busiest, used / threads.getOrDefault(stage.getKey(), 1L));
            }
            return Math.max(busiest, total / cores) / (signalSeconds - before.signalSeconds);
        }
    }

    /** @param limit zero for no warm-up */
    WarmUp(Duration limit) {
        this.limit = limit;
    }

    /** Plays the script on another thread. */
    void begin(Script script, BooleanSupplier stop) {
        if (limit.isZero()) {
            return;
        }
        LOG.info("Warming up, for {} s at most", limit.toMillis() / 1e3);
        Deadline enough = new Deadline(limit, () -> cancelled || stop.getAsBoolean());
        task = new FutureTask<>(() -> {
            script.play(enough);
            return null;
        });
        Thread thread = new Thread(task, "warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits for the end, throws what the script threw, and from then on lets the stream's threads go first. */
    void await() throws IOException, InterruptedException {
        if (task == null) {
            return;
        }
        try {
            task.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
        Niceness.lowerThreads(BYSTANDER_NICENESS, WarmUp::canWait);
    }

    /** The line files are left out, since their lines are not stored until they have caught up or a batch is full. */
    private static boolean canWait(String thread) {
        return thread.contains(" CompilerThre") || (thread.startsWith("output-") && !thread.equals("output-files"));
    }

    /** Ends a warm-up that a failed start has left running. */
    @Override
    public void close() {
        cancelled = true;
    }

    /** Runs pipelines like the live one on the source. It lowers the calling thread's priority for good. */
    static void rehearse(PipelinePlan live, SampleSource source, BooleanSupplier enough) throws InterruptedException {
        long startNanos = System.nanoTime();
        Pipeline first = new Pipeline(live.forRehearsal(), source, report -> {});
        Niceness.lowerThisThread(REHEARSAL_NICENESS);
        double load = run(first, FIRST_SIGNAL_SECONDS, enough);
        if (!enough.getAsBoolean()) {
            load = run(new Pipeline(live.forRehearsal(), source, report -> {}), MOST_SIGNAL_SECONDS, enough);
        }
        String reached = Double.isNaN(load) ? "" : String.format(Locale.ROOT, ", to a load of %.2f", load);
        LOG.info(String.format(Locale.ROOT, "Warmed up in %.1f s%s", (System.nanoTime() - startNanos) * 1e-9, reached));
    }

    /** Returns the last load that was measured, or NaN. */
    private static double run(Pipeline pipeline, double mostSignalSeconds, BooleanSupplier enough)
            throws InterruptedException {
        pipeline.start();
        double load;
        try {
            load = watch(pipeline, () -> pipeline.signalSeconds() >= mostSignalSeconds || enough.getAsBoolean());
        } finally {
            pipeline.halt(HALT_LIMIT);
        }
        if (pipeline.failure().isPresent()) {
            throw pipeline.failure().get();
        }
        return load;
    }

    private static double watch(Pipeline pipeline, BooleanSupplier enough) throws InterruptedException {
        Mark before = new Mark(0, pipeline.stageCpuSeconds());
        Map<String, Long> threads =
                before.cpuSeconds.keySet().stream().collect(Collectors.toMap(stage -> stage, pipeline::stageThreads));
        double load = Double.NaN;
        while (!(load <= MOST_LOAD) && !enough.getAsBoolean() && !pipeline.awaitEnd(WINDOW)) {
            Mark now = new Mark(pipeline.signalSeconds(), pipeline.stageCpuSeconds());
            if (now.signalSeconds - before.signalSeconds >= MEASURED_SIGNAL_SECONDS) {
                load = now.loadSince(before, threads, Runtime.getRuntime().availableProcessors());
                before = now;
            }
        }
        return load;
    }
}
