package io.scatterloc.receiver.cli;

import io.scatterloc.dsp.calibration.Calibrator;
import io.scatterloc.dsp.calibration.Solution;
import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.CalibrationFile;
import io.scatterloc.model.capture.sigmf.SigmfCapture;
import io.scatterloc.model.csv.SurveyedTags;
import io.scatterloc.model.site.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.file.SiteFile;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "calibrate", description = "Find each channel's gain, phase and delay from tags at surveyed places.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class CalibrateCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrateCommand.class);
    private static final double SAME_PLACE_M = 0.02;

    private final StopSignal stop;

    @Spec
    private CommandSpec spec;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(names = "--tags", required = true, paramLabel = "TAGS.csv", description = "Surveyed places: tag,x,y.")
    private Path tags;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The calibration file to write.")
    private Path out;

    @Option(names = "--overwrite", description = "Replace that file if it exists.")
    private boolean overwrite;

    @Parameters(paramLabel = "CAPTURE", description = "A SigMF recording or collection, with those tags at rest.")
    private Path path;

    CalibrateCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = SiteFile.readConfiguration(config);
        Site site = configuration.site();
        Receiver receiver = Captures.receiver(site, path);
        Survey survey = new Survey(site, receiver, places(configuration));
        CalibrationFile.checkWritable(out, overwrite);
        // One worker sees the packets in their order, so the same capture gives the same file.
        PipelinePlan plan = PipelinePlan.lossless(site, receiver)
                .withOneWorker()
                .withCorrection((tag, packet) -> {
                    survey.add(tag, packet);
                    // Uncalibrated positions would only mislead in the log, and an empty packet gives none.
                    for (int tx = 0; tx < site.transmitters().size(); tx++) {
                        packet.backscatter(tx).setCount(0);
                    }
                    return false;
                });
        try (SigmfCapture capture = SigmfCapture.open(path, receiver)) {
            StartupLog.write("calibrating from " + path + " into " + out, plan);
            Job job = new Job(plan, capture, Map.of(), Delivery.LOSSLESS, report -> {});
            Captures.watch(capture, job.monitor());
            job.run(stop::raised);
            if (!job.pipeline().exhausted()) {
                LOG.warn("Stopped before the end of the capture; no calibration was written");
                return ExitCode.SOFTWARE;
            }
        }
        Solution solution = Calibrator.solve(survey);
        CalibrationFile.write(solution.calibration(), out, overwrite);
        CalibrationReport.print(solution, spec.commandLine().getOut());
        LOG.info("Wrote {}", out);
        return ExitCode.OK;
    }

    /** The site's reference tags are surveyed tags too. */
    private Map<String, Point> places(Configuration configuration) {
        Map<String, Point> places = new LinkedHashMap<>(SurveyedTags.read(
                tags,
                configuration.site().tag(),
                configuration.site().area().min().z()));
        configuration.referenceTags().forEach((tag, place) -> {
            Point listed = places.put(tag, place);
            if (listed != null && listed.distanceTo(place) > SAME_PLACE_M) {
                throw new BadInputException("tag " + tag + " has one place in " + tags
                        + " and another among the reference_tags of " + config + "; correct one of them");
            }
        });
        if (places.size() < Calibrator.FEWEST_TAGS) {
            throw new BadInputException("calibration needs " + Calibrator.FEWEST_TAGS + " surveyed tags, and " + tags
                    + " and the reference tags make " + places.size() + "; survey more, 20 if you can");
        }
        return places;
    }
}
