package io.scatterloc.receiver.offline;

import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A capture, whose samples go through the whole pipeline. */
public final class CaptureRecording implements Recording {
    private final PipelinePlan plan;
    private final SigmfCapture capture;
    private final int repeat;

    /** @param repeat how many times the capture is read, as if with a gap between */
    public CaptureRecording(Path path, Configuration configuration, CalibrationFiles calibration, int repeat)
            throws IOException {
        Site site = configuration.site();
        Receiver receiver = Captures.receiver(site, path);
        plan = PipelinePlan.lossless(site, receiver).withCorrection(calibration.fixed(site, receiver));
        capture = SigmfCapture.open(path, receiver);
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
        Job job = new Job(
                extras.apply(plan.stoppingAfter(lastStep)),
                new RepeatedCapture(capture, repeat, receiver().sampleRateHz()),
                new FanOut(Delivery.LOSSLESS, outputs),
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
