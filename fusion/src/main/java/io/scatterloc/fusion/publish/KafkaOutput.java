package io.scatterloc.fusion.publish;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputThread;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes a receiver's observations. It never waits for the broker. */
public final class KafkaOutput implements Output.Recovering {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaOutput.class);
    private static final Duration DRAIN = Duration.ofMillis(400);

    private final FaultLog faults = new FaultLog(LOG::warn);
    private final Records records;
    private final Spool spool;
    private final Forwarder forwarder;
    private final OutputThread thread;

    /** Starts at once on what an earlier run left under {@code dataDir}, which the caller holds. */
    public KafkaOutput(Site site, Cluster cluster, Path dataDir) throws IOException {
        records = new Records(site, cluster.settings().responses(), faults::report);
        spool = new Spool(dataDir.resolve("spool"), cluster.settings().spoolBytes(), System::nanoTime, faults::report);
        forwarder = new Forwarder(cluster, spool);
        thread = new OutputThread("kafka-forwarder", forwarder);
        thread.start();
    }

    @Override
    public void bind(Metrics metrics) {
        metrics.counter("kafka.published", "Observations that the broker confirmed", forwarder::published);
        metrics.counter("kafka.dropped", "Observations that the spool could not keep", spool::dropped);
        metrics.counter("kafka.shortened", "Observations that were too large to send whole", records::shortened);
        metrics.gauge("kafka.waiting", "Observations that wait for the broker", spool::waiting);
        metrics.gauge("kafka.spool.bytes", "What they take on disk", spool::diskBytes);
    }

    @Override
    public boolean needsLikelihoods() {
        return true;
    }

    @Override
    public void write(Report report) {
        Observation seen = report.observation();
        if (!seen.links().isEmpty()) {
            spool.add(seen.tag(), records.next(seen));
        }
    }

    @Override
    public void reconfigure(Configuration configuration) {
        records.describe(configuration.site());
    }

    @Override
    public void flush() {
        spool.spill(false);
        thread.check();
    }

    @Override
    public boolean ok() {
        return forwarder.connected();
    }

    /** What the broker has not confirmed in a moment is left on disk for the next run. */
    @Override
    public void close() {
        long deadline = System.nanoTime() + DRAIN.toNanos();
        try {
            while (spool.waiting() > 0 && forwarder.connected() && deadline - System.nanoTime() > 0) {
                Thread.sleep(10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        spool.spill(true);
        thread.interrupt();
        if (spool.waiting() > 0) {
            LOG.warn(
                    "{} observations have not reached Kafka; {} of them could not be spooled",
                    spool.waiting(),
                    spool.unstored());
        }
        thread.check();
    }
}
