package io.scatterloc.cli;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import io.scatterloc.outputs.lines.Summary;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.CfrExport;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.offline.Recordings;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.RunRecords;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "process", description = "Process a capture or an archive as fast as possible, dropping nothing.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class ProcessCommand extends Subcommand {
    private static final Logger LOG = LoggerFactory.getLogger(ProcessCommand.class);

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

    @Option(
            names = "--archive",
            description = "Also keep the packets' channel responses in DIR/archive, for reanalysis.")
    private boolean archive;

    @Mixin
    private ProcessingOptions processing = new ProcessingOptions();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Mixin
    private CaptureOptions captureOptions = new CaptureOptions();

    @Parameters(
            arity = "1..*",
            paramLabel = "CAPTURE",
            description = "A SigMF capture, raw files, or an archive; one for each receiver.")
    private List<Path> captures;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (repeat < 1) {
            throw new BadInputException("--repeat is " + repeat + "; it must be at least 1");
        }
        Configuration written = SiteFile.readConfiguration(config);
        Site site = processing.apply(written.site());
        Configuration configuration = written.withSite(site).withArchive(archive);
        List<CaptureFiles> inputs = captureOptions.each(captures, site);
        captures.stream().filter(ArchiveFolder::isArchive).forEach(path -> refuseWhatNeedsSamples(path, site));
        if (archive && !overwrite && ArchiveFolder.lastRun(ArchiveFolder.under(out)) > 0) {
            throw new BadInputException(
                    out + " holds an earlier archive; choose another folder, or replace it with --overwrite");
        }
        if (exportCfr != null) {
            CfrExport.check(exportCfr, overwrite);
        }
        PacketCfr.Detail detail =
                ArchiveFolder.isArchive(captures.get(0)) ? PacketCfr.Detail.POOLED : PacketCfr.Detail.EACH_BIT;
        CalibrationFiles files = calibration.files();
        // The input first: earlier results are deleted only once there is something to put in their place.
        try (Recordings source = open(inputs, configuration, files);
                ResultFolder folder = ResultFolder.open(out, overwrite ? Earlier.DELETE : Earlier.REFUSE)) {
            if (archive) {
                ArchiveFolder.clear(ArchiveFolder.under(out));
            }
            Totals totals;
            try (RunRecords records = RunRecords.offline(
                            folder, source.lastRun(), Arguments.words(spec), configuration, files.sources());
                    CfrExport export = exportCfr == null
                            ? null
                            : CfrExport.open(exportCfr, site, source.receivers().get(0), detail)) {
                totals = source.run(
                        "processing "
                                + inputs.stream().map(CaptureFiles::toString).collect(Collectors.joining(", "))
                                + (repeat > 1 ? " " + repeat + " times" : "") + " into " + out,
                        plan -> records.attach(plan, () -> 0).withTap(export),
                        records.outputs(),
                        stop());
            }
            Summary summary = summarise(totals);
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

    private void refuseWhatNeedsSamples(Path path, Site site) {
        if (site.processing().asPublished()) {
            throw new BadInputException("--as-published needs a response for each bit, and the archive " + path
                    + " holds their mean; give a capture");
        }
        if (archive || repeat > 1) {
            throw new BadInputException(
                    (archive ? "--archive" : "--repeat") + " needs a capture, and " + path + " is an archive");
        }
    }

    private Recordings open(List<CaptureFiles> inputs, Configuration configuration, CalibrationFiles files)
            throws IOException {
        Recordings recordings = new Recordings(inputs, configuration, files, repeat);
        if (recordings.receivers().size() > 1 && exportCfr != null) {
            recordings.close();
            throw new BadInputException("--export-cfr takes one receiver's capture at a time");
        }
        return recordings;
    }

    private static Summary summarise(Totals totals) {
        return new Summary(
                totals.complete(),
                totals.signalSeconds(),
                ManagementFactory.getRuntimeMXBean().getUptime() * 1e-3,
                ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .map(Duration::toMillis)
                        .map(millis -> millis * 1e-3)
                        .orElse(Double.NaN),
                totals.packets(),
                totals.positions(),
                totals.missed(),
                totals.stageCpuSeconds(),
                totals.skewSeconds());
    }
}
