package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.TagSightings;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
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

    private final Pipeline pipeline;
    private final SampleSource source;
    private final FanOut outputs;
    private final Monitor monitor;

    /**
     * @param outputs the job drains them
     * @param probe sees each report on the pipeline's last thread, and must not block
     */
    public Job(PipelinePlan plan, SampleSource source, FanOut outputs, Consumer<Report> probe) {
        this.source = source;
        this.outputs = outputs;
        pipeline = new Pipeline(plan, source, notice -> {
            if (notice instanceof Report report) {
                probe.accept(report);
            }
            outputs.offer(notice);
        });
        TagSightings tags = new TagSightings();
        outputs.add("log", tags);
        outputs.onDeath(pipeline::fail);
        monitor = new Monitor(pipeline, tags, outputs::queues);
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public Monitor monitor() {
        return monitor;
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
            }

            drainPipeline();
        } finally {
            pipeline.halt(HALT_LIMIT);
            outputs.drain(stop);
        }

        monitor.end();
        if (pipeline.failure().isPresent()) {
            try {
                source.requireWhole();
            } catch (IOException cause) {
                throw new UncheckedIOException(cause.getMessage(), cause);
            }
            throw pipeline.failure().get();
        }
    }

    /** A daemon that is merely behind, or whose radio is away, has not failed: it leaves the rest and stops in time. */
    private void drainPipeline() throws InterruptedException {
        pipeline.requestStop();
        long progress = progress();
        if (pipeline.awaitEnd(PIPELINE_DRAIN)) {
            return;
        }
        boolean backlog = pipeline.sampleRing().used() + pipeline.packetRing().used() > 0;
        if (outputs.delivery() == Delivery.LOSSLESS || (backlog && progress() == progress)) {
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
}
