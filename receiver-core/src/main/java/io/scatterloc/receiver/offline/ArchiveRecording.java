package io.scatterloc.receiver.offline;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.archive.ArchiveCorrection;
import io.scatterloc.receiver.archive.ArchiveReader;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.RecordedCarriers;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.monitor.TagSightings;
import io.scatterloc.receiver.pipeline.PacketTap;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An archive, whose channel responses take the live pipeline's steps from the calibration on, on the caller's thread. */
final class ArchiveRecording implements Recording {
    private static final Logger LOG = LoggerFactory.getLogger(ArchiveRecording.class);

    private final CfrArchive archive;
    private final Configuration configuration;
    private final ArchiveCorrection correction;
    private final Estimator estimator;
    private final Optional<RecordedCarriers> carriers;

    ArchiveRecording(CfrArchive archive, Configuration configuration, CalibrationFiles calibration) {
        this.archive = archive;
        this.configuration = configuration;
        correction = new ArchiveCorrection(configuration, archive.receiver(), calibration);
        carriers = calibration
                .read(configuration.site(), archive.receiver())
                .map(file -> new RecordedCarriers(configuration.site(), archive.receiver(), file));
        estimator = Estimator.of(configuration.site(), archive.receiver());
    }

    @Override
    public Receiver receiver() {
        return archive.receiver();
    }

    @Override
    public int lastRun() {
        return archive.lastRun();
    }

    /** The signal's length is counted from each run's first packet to its last. */
    @Override
    public Totals run(
            String task,
            UnaryOperator<PipelinePlan> extras,
            Step lastStep,
            Map<String, Output> outputs,
            StopSignal stop)
            throws IOException {
        LOG.info("{}: {}", StartupLog.version(), task);
        List<Output> all = new ArrayList<>(outputs.values());
        all.add(new TagSightings());
        PacketTap tap = extras.apply(PipelinePlan.lossless(configuration.site(), receiver()))
                .tap();
        double lastSeconds = 0;
        double signalSeconds = 0;
        try (Reporter reporter = new Reporter(configuration, all);
                ArchiveReader reader = archive.read()) {
            ArchiveReader.Entry entry = reader.next();
            for (; entry != null && !stop.raised(); entry = reader.next()) {
                check(entry);
                Observation seen = correction.apply(entry).measured(estimator.estimate(entry.responses()));
                if (tap != null) {
                    tap.accept(seen, entry.responses());
                }
                if (entry.newRun()) {
                    reporter.restart();
                } else {
                    signalSeconds += seen.startSeconds() - lastSeconds;
                }
                lastSeconds = seen.startSeconds();
                reporter.write(
                        lastStep == Step.POSITION
                                ? reporter.position(List.of(seen))
                                : new Report(seen, Optional.empty())
                                        .withValues(configuration
                                                .services()
                                                .payload()
                                                .decode(seen.payload())));
            }
            carriers.ifPresent(check -> check.warnings().forEach(LOG::warn));
            Totals totals = new Totals(entry == null, signalSeconds, reporter.counts(), Map.of());
            LOG.info(
                    "Read {} archived packets of {}{}",
                    totals.packets(),
                    receiver().id(),
                    lastStep == Step.POSITION ? ", which gave " + totals.positions() + " positions" : "");
            return totals;
        }
    }

    private void check(ArchiveReader.Entry entry) {
        carriers.ifPresent(check -> {
            if (entry.newRun() || entry.newOpen()) {
                check.endStretch();
            }
            check.add(entry.responses());
        });
    }

    @Override
    public void close() {}
}
