package io.scatterloc.receiver.cli;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.sigmf.SigmfCapture;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.file.SiteFile;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import io.scatterloc.outputs.lines.Summary;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "process", description = "Process a capture as fast as possible, dropping nothing.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class ProcessCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(ProcessCommand.class);

    private final StopSignal stop;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Folder for the results.")
    private Path out;

    @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
    private boolean overwrite;

    @Option(names = "--repeat", paramLabel = "N", description = "Read the capture N times, as if with a gap between.")
    private int repeat = 1;

    @Option(
            names = "--export-cfr",
            paramLabel = "DIR",
            description = "Also write every packet's channel responses, for 'estimate'.")
    private @Nullable Path exportCfr;

    @Mixin
    private ProcessingOptions processing = new ProcessingOptions();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Parameters(arity = "1..*", paramLabel = "CAPTURE", description = "A SigMF recording or collection.")
    private List<Path> captures;

    ProcessCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (repeat < 1) {
            throw new BadInputException("--repeat is " + repeat + "; it must be at least 1");
        }
        Path path = onlyCapture();
        Site site = processing.apply(SiteFile.read(config));
        Receiver receiver = Captures.receiver(site, path);
        PipelinePlan plan = PipelinePlan.lossless(site, receiver).withCorrection(calibration.fixed(site, receiver));
        if (exportCfr != null) {
            CfrExport.check(exportCfr, overwrite);
        }
        // The capture first: earlier results are deleted only once there is something to put in their place.
        try (SigmfCapture capture = SigmfCapture.open(path, receiver);
                ResultFolder folder = ResultFolder.open(out, overwrite ? Earlier.DELETE : Earlier.REFUSE);
                CfrExport export = exportCfr == null ? null : CfrExport.open(exportCfr, site, receiver)) {
            StartupLog.write("processing " + path + (repeat > 1 ? " " + repeat + " times" : "") + " into " + out, plan);
            Job job = new Job(
                    plan.withTap(export),
                    new RepeatedCapture(capture, repeat, receiver.sampleRateHz()),
                    Map.of("files", folder.lines()),
                    Delivery.LOSSLESS,
                    report -> {});
            Captures.watch(capture, job.monitor());
            job.run(stop::raised);
            Summary summary = summarise(job.pipeline());
            folder.write(summary);
            if (!summary.complete()) {
                LOG.warn("Stopped before the end of the capture; the results are incomplete");
                return ExitCode.SOFTWARE;
            }
            LOG.info(String.format(
                    Locale.ROOT,
                    "Done in %.2f s: %.2fx real time, start-up included",
                    summary.wallSeconds(),
                    summary.signalSeconds() / summary.wallSeconds()));
            return ExitCode.OK;
        }
    }

    /** A shell pattern such as rx1.* names one capture twice. */
    private Path onlyCapture() {
        long distinct = captures.stream()
                .map(path -> path.resolveSibling(SigmfCapture.baseName(path)))
                .distinct()
                .count();
        if (distinct > 1) {
            throw new BadInputException(
                    distinct + " captures were given, but receivers are not fused yet; process them one at a time");
        }
        return captures.get(0);
    }

    private static Summary summarise(Pipeline pipeline) {
        return new Summary(
                pipeline.exhausted(),
                pipeline.signalSeconds(),
                ManagementFactory.getRuntimeMXBean().getUptime() * 1e-3,
                ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .map(Duration::toMillis)
                        .map(millis -> millis * 1e-3)
                        .orElse(Double.NaN),
                pipeline.counts().get(Count.PACKETS),
                pipeline.counts().get(Count.POSITIONS),
                Stream.of(MissReason.values())
                        .collect(Collectors.toMap(Function.identity(), pipeline.counts()::missed)),
                pipeline.stageCpuSeconds());
    }
}
