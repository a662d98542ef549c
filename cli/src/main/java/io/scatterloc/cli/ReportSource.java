package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.ArchiveReader;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.receiver.archive.Reanalysis;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.monitor.TagSightings;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One receiver's reports, in order and with none dropped, from a capture or an archive. It runs once. */
interface ReportSource extends Closeable {
    /** One for each receiver at that path. Refuses whatever is wrong with the input or the calibration, before any result is touched. */
    static List<ReportSource> open(Path path, Configuration configuration, CalibrationOptions calibration, int repeat)
            throws IOException {
        Site site = configuration.site();
        if (ArchiveFolder.isArchive(path)) {
            return CfrArchive.open(path, site).stream()
                    .map(archive -> of(archive, configuration, calibration))
                    .toList();
        }
        Receiver receiver = Captures.receiver(site, path);
        PipelinePlan plan = PipelinePlan.lossless(site, receiver).withCorrection(calibration.fixed(site, receiver));
        return List.of(new Capture(SigmfCapture.open(path, receiver), plan, repeat));
    }

    static ReportSource of(CfrArchive archive, Configuration configuration, CalibrationOptions calibration) {
        Receiver receiver = archive.receiver();
        return new Archived(
                archive,
                new Reanalysis(configuration.site(), receiver, calibration.forArchive(configuration, receiver)));
    }

    Receiver receiver();

    /** The highest run in its packets' ids. */
    int lastRun();

    /**
     * Writes every report to each output, and closes them.
     *
     * @param task for the log
     * @param extras adds a journal or a tap to the pipeline, which only a capture has
     */
    Totals run(String task, UnaryOperator<PipelinePlan> extras, Map<String, Output> outputs, StopSignal stop)
            throws IOException, InterruptedException;

    /** Samples, through the whole pipeline. */
    record Capture(SigmfCapture capture, PipelinePlan plan, int repeat) implements ReportSource {
        @Override
        public Receiver receiver() {
            return plan.receiver();
        }

        @Override
        public int lastRun() {
            return 1;
        }

        @Override
        public Totals run(String task, UnaryOperator<PipelinePlan> extras, Map<String, Output> outputs, StopSignal stop)
                throws InterruptedException {
            StartupLog.write(task, plan);
            Job job = new Job(
                    extras.apply(plan),
                    new RepeatedCapture(capture, repeat, receiver().sampleRateHz()),
                    outputs,
                    Delivery.LOSSLESS,
                    report -> {});
            Captures.watch(capture, job.monitor());
            job.run(stop::raised);
            return Totals.of(job.pipeline());
        }

        @Override
        public void close() throws IOException {
            capture.close();
        }
    }

    /** Channel responses, from the estimators on. */
    record Archived(CfrArchive archive, Reanalysis reanalysis) implements ReportSource {
        private static final Logger LOG = LoggerFactory.getLogger(ReportSource.class);

        @Override
        public Receiver receiver() {
            return archive.receiver();
        }

        @Override
        public int lastRun() {
            return archive.lastRun();
        }

        @Override
        public Totals run(String task, UnaryOperator<PipelinePlan> extras, Map<String, Output> outputs, StopSignal stop)
                throws IOException {
            LOG.info("{}: {}", StartupLog.version(), task);
            List<Output> all = new ArrayList<>(outputs.values());
            all.add(new TagSightings());
            try (ArchiveReader reader = archive.read()) {
                ArchiveReader.Entry entry = reader.next();
                for (; entry != null && !stop.raised(); entry = reader.next()) {
                    Report report = reanalysis.report(entry);
                    for (Output output : all) {
                        output.write(report);
                    }
                }
                Totals totals = reanalysis.totals(entry == null);
                LOG.info(
                        "Read {} archived packets of {}, which gave {} positions",
                        totals.packets(),
                        receiver().id(),
                        totals.positions());
                return totals;
            } finally {
                for (Output output : all) {
                    output.close();
                }
            }
        }

        @Override
        public void close() {}
    }
}
