package io.scatterloc.receiver.offline;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The captures or archives that {@code process} was given, one for each receiver. They run once. */
public final class Recordings implements Closeable {
    private final Configuration configuration;

    /** These stand in the site's order of receivers. */
    private final List<Recording> all = new ArrayList<>();

    /** Refuses whatever is wrong with the input or the calibration, so that the caller need touch no earlier result. */
    public Recordings(List<CaptureFiles> inputs, Configuration configuration, CalibrationFiles calibration, int repeat)
            throws IOException {
        this.configuration = configuration;
        try {
            for (CaptureFiles files : inputs) {
                Path path = files.first();
                if (ArchiveFolder.isArchive(path)) {
                    CfrArchive.open(path, configuration.site())
                            .forEach(archive -> all.add(new ArchiveRecording(archive, configuration, calibration)));
                } else {
                    all.add(new CaptureRecording(files, configuration, calibration, repeat));
                }
            }
            all.sort(Comparator.comparingInt(
                    each -> configuration.site().receivers().indexOf(each.receiver())));
            List<String> ids = receivers().stream().map(Receiver::id).toList();
            if (ids.stream().distinct().count() < ids.size()) {
                throw new BadInputException("the captures are of the receivers " + ids
                        + "; give one for each, named after its id in the site file, and process others apart");
            }
        } catch (IOException | RuntimeException e) {
            closeAll(all);
            throw e;
        }
    }

    /** The results follow the clock of the first. */
    public List<Receiver> receivers() {
        return all.stream().map(Recording::receiver).toList();
    }

    /** Returns the highest run in their packets' ids. */
    public int lastRun() {
        return all.stream().mapToInt(Recording::lastRun).max().orElseThrow();
    }

    /**
     * Writes one report for each packet, located from all its views, to every output, and closes the outputs.
     *
     * @param task names the job in the log
     * @param extras adds a journal or a tap to each capture's pipeline
     */
    public Totals run(String task, UnaryOperator<PipelinePlan> extras, Map<String, Output> outputs, StopSignal stop)
            throws IOException, InterruptedException {
        if (all.size() == 1) {
            return all.get(0).run(task, extras, Step.POSITION, outputs, stop);
        }
        try (Reporter reporter = new Reporter(configuration, outputs.values())) {
            return new Merger(all, configuration.services().fusion().maxSkew(), reporter).run(task, extras, stop);
        }
    }

    @Override
    public void close() throws IOException {
        closeAll(all);
    }

    static void closeAll(Collection<? extends Closeable> closeables) throws IOException {
        for (Closeable each : closeables) {
            each.close();
        }
    }
}
