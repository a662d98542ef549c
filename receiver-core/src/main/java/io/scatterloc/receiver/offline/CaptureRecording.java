package io.scatterloc.receiver.offline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketLags;
import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.RecordedCarriers;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.Correction;
import io.scatterloc.receiver.pipeline.Journal;
import io.scatterloc.receiver.pipeline.PacketKeeper;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A capture, whose samples go through the whole pipeline. */
public final class CaptureRecording implements Recording {
    private static final Logger LOG = LoggerFactory.getLogger(CaptureRecording.class);

    private final PipelinePlan plan;
    private final SigmfCapture capture;
    private final int repeat;
    private final Optional<RecordedCarriers> carriers;

    /** @param repeat how many times the capture is read, as if with a gap between */
    public CaptureRecording(CaptureFiles files, Configuration configuration, CalibrationFiles calibration, int repeat)
            throws IOException {
        Site site = configuration.site();
        Receiver receiver = Captures.receiver(site, files);
        Optional<Calibration> given = calibration.read(site, receiver);
        plan = PipelinePlan.lossless(site, receiver)
                .withServices(configuration.services())
                .withCorrection(given.map(file -> Correction.of(site, file)).orElse(Correction.NONE));
        carriers = given.map(file -> new RecordedCarriers(site, receiver, file));
        capture = Captures.open(files, receiver);
        this.repeat = repeat;
    }

    @Override
    public Receiver receiver() {
        return plan.receiver();
    }

    @Override
    public int lastRun() {
        return 1;
    }

    @Override
    public Totals run(
            String task,
            UnaryOperator<PipelinePlan> extras,
            Step lastStep,
            Map<String, Output> outputs,
            StopSignal stop)
            throws InterruptedException {
        StartupLog.write(task, plan);
        PacketLags lags = new PacketLags(plan.site(), receiver(), 0);
        Job job = new Job(
                watching(extras.apply(plan.stoppingAfter(lastStep)), lags),
                new RepeatedCapture(capture, repeat, receiver().sampleRateHz()),
                new FanOut(Delivery.LOSSLESS, outputs),
                report -> {});
        Captures.watch(capture, job.monitor());
        job.run(stop::raised);
        lags.inCarrierBand().ifPresent(LOG::warn);
        lags.inBackscatterBand().ifPresent(LOG::warn);
        lags.betweenBands().ifPresent(LOG::warn);
        carriers.ifPresent(check -> check.warnings().forEach(LOG::warn));
        return Totals.of(job.pipeline());
    }

    private PipelinePlan watching(PipelinePlan plan, PacketLags lags) {
        Journal journal = plan.journal();
        PacketKeeper keeper = journal.keeper();
        PacketCfr untouched = new PacketCfr(plan.site(), plan.receiver(), PacketCfr.Detail.POOLED);
        return plan.withJournal(new Journal(journal.run(), journal.intervals(), (seen, packet, raw, applied) -> {
            lags.add(packet);
            if (carriers.isPresent()) {
                untouched.describe(packet.startSample(), packet.epochNanos(), packet.snrDb(), packet.overlaps());
                raw.store(untouched);
                carriers.get().add(untouched);
            }
            if (keeper != null) {
                keeper.offer(seen, packet, raw, applied);
            }
        }));
    }

    @Override
    public void close() throws IOException {
        capture.close();
    }
}
