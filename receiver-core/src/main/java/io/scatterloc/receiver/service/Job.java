package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.TagSightings;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A pipeline with its outputs and its log, from start to drained. The calling thread supervises it. */
public final class Job {
    private static final Logger LOG = LoggerFactory.getLogger(Job.class);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);
    private static final Duration PIPELINE_DRAIN = Duration.ofMillis(2200);
    private static final Duration HALT_LIMIT = Duration.ofMillis(300);
    private static final Duration OUTPUT_DRAIN = Duration.ofMillis(800);

    private final Pipeline pipeline;
    private final List<OutputQueue> queues = new ArrayList<>();
    private final Delivery delivery;
    private final Monitor monitor;
    private Supervisor supervisor = new Supervisor() {};

    /** What a daemon adds to a job. The supervising thread calls it, and it must not block. */
    interface Supervisor {
        default void look() {}

        default void stopping() {}

        default void ended() {}
    }

    /**
     * @param outputs by name; the job closes them
     * @param probe sees each report on the pipeline's last thread, and must not block
     */
    public Job(
            PipelinePlan plan,
            SampleSource source,
            Map<String, Output> outputs,
            Delivery delivery,
            Consumer<Report> probe) {
        this.delivery = delivery;
        pipeline = new Pipeline(plan, source, notice -> {
            if (notice instanceof Report report) {
                probe.accept(report);
            }
            queues.forEach(queue -> queue.offer(notice));
        });
        TagSightings tags = new TagSightings();
        outputs.forEach(this::addOutput);
        addOutput("log", tags);
        monitor = new Monitor(pipeline, tags, queues);
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public Monitor monitor() {
        return monitor;
    }

    void supervise(Supervisor next) {
        supervisor = next;
    }

    List<OutputQueue> queues() {
        return queues;
    }

    /**
     * Runs until the source ends or {@code stop} is true, and drains.
     *
     * @throws io.scatterloc.receiver.pipeline.StageFailure if a stage or an output died
     */
    public void run(BooleanSupplier stop) throws InterruptedException {
        monitor.begin();
        pipeline.start();
        try {
            while (!stop.getAsBoolean() && !pipeline.awaitEnd(LOOK_INTERVAL)) {
                monitor.look();
                supervisor.look();
            }
            supervisor.stopping();
            drainPipeline();
        } finally {
            pipeline.halt(HALT_LIMIT);
            drainOutputs(stop);
        }
        supervisor.ended();
        monitor.end();
        if (pipeline.failure().isPresent()) {
            throw pipeline.failure().get();
        }
    }

    private void addOutput(String name, Output output) {
        queues.add(OutputQueue.start(name, output, delivery, cause -> pipeline.fail("output " + name, cause)));
    }

    /** A daemon that is merely behind, or whose radio is away, has not failed: it leaves the rest and stops in time. */
    private void drainPipeline() throws InterruptedException {
        pipeline.requestStop();
        long progress = progress();
        if (pipeline.awaitEnd(PIPELINE_DRAIN)) {
            return;
        }
        boolean backlog = pipeline.sampleRing().used() + pipeline.packetRing().used() > 0;
        if (delivery == Delivery.LOSSLESS || (backlog && progress() == progress)) {
            pipeline.fail("drain", new TimeoutException("the rings were not empty by the deadline"));
        } else if (backlog) {
            LOG.warn(
                    "Stopping with {} blocks of samples not yet decoded",
                    pipeline.sampleRing().used());
        } else {
            LOG.info("Stopping without waiting for the source, which has no samples");
        }
    }

    private long progress() {
        return pipeline.counts().get(Count.SAMPLES_PROCESSED)
                + pipeline.counts().get(Count.PACKETS);
    }

    /** A lossless output has all the time that it needs, unless somebody is waiting for the process to end. */
    private void drainOutputs(BooleanSupplier stop) throws InterruptedException {
        queues.forEach(OutputQueue::finish);
        long deadline = System.nanoTime() + OUTPUT_DRAIN.toNanos();
        for (OutputQueue queue : queues) {
            boolean drained = queue.drain(Duration.ofNanos(deadline - System.nanoTime()));
            while (!drained && delivery == Delivery.LOSSLESS && !stop.getAsBoolean()) {
                drained = queue.drain(OUTPUT_DRAIN);
            }
            if (!drained && delivery == Delivery.LOSSLESS) {
                pipeline.fail("output " + queue.name(), new IOException("stopped with results unwritten"));
            } else if (!drained) {
                LOG.warn("Output '{}' is blocked; its last results are lost", queue.name());
            }
        }
    }
}
