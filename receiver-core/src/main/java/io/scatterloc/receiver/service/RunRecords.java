package io.scatterloc.receiver.service;

import io.scatterloc.formats.calibration.CalibrationSource;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.ArchiveSettings;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.IntervalFile;
import io.scatterloc.outputs.lines.Manifest;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.ArchiveWriter;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.Journal;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a run leaves in its folder besides its lines: the manifest, the intervals and, on request, the archive. */
public final class RunRecords implements Watch, Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(RunRecords.class);

    private final ResultFolder folder;
    private final Manifest manifest;
    private final boolean live;
    private final IntervalFile intervals;
    private final List<ArchiveWriter> archives = new CopyOnWriteArrayList<>();

    private RunRecords(ResultFolder folder, Manifest manifest, boolean live) throws IOException {
        this.live = live;
        this.folder = folder;
        this.manifest = manifest;
        intervals = folder.openIntervals();
    }

    /** For {@code process}, which gives the number itself, so that its ids are the same every time. */
    public static RunRecords offline(
            ResultFolder folder,
            int run,
            List<String> command,
            Configuration configuration,
            Map<String, CalibrationSource> calibration)
            throws IOException {
        Manifest manifest = manifest(run, command, configuration, calibration);
        folder.write(manifest);
        return new RunRecords(folder, manifest, false);
    }

    /** For a daemon, which takes the folder's next number, and starts even on a full disk. */
    public static RunRecords live(
            ResultFolder folder,
            List<String> command,
            Configuration configuration,
            Map<String, CalibrationSource> calibration)
            throws IOException {
        int run = 1 + Math.max(folder.lastRun(), ArchiveFolder.lastRun(ArchiveFolder.under(folder.path())));
        Manifest manifest = manifest(run, command, configuration, calibration);
        try {
            folder.write(manifest);
        } catch (IOException e) {
            LOG.warn("Cannot write the manifest in {}, and will try again: {}", folder.path(), e.getMessage());
        }
        return new RunRecords(folder, manifest, true);
    }

    /**
     * The plan, with this run's ids, intervals and archive. Call it once for each receiver.
     *
     * @param openedAtSample the first sample since the radio was last opened
     */
    public PipelinePlan attach(PipelinePlan plan, LongSupplier openedAtSample) {
        ArchiveSettings settings = manifest.configuration().archive();
        ArchiveWriter archive = null;
        if (settings.enabled()) {
            archive = ArchiveWriter.start(
                    plan,
                    new ArchiveWriter.Order(
                            ArchiveFolder.under(folder.path()),
                            settings,
                            manifest.run(),
                            Optional.ofNullable(manifest.calibrations()
                                            .get(plan.receiver().id()))
                                    .map(CalibrationSource::sha256),
                            openedAtSample));
            archives.add(archive);
        }
        return plan.withJournal(new Journal(manifest.run(), intervals::add, archive));
    }

    /** The line files, the intervals and a daemon's upkeep of its folder, by name. Whoever writes to them closes them. */
    public Map<String, Output> outputs() {
        Map<String, Output> outputs = new LinkedHashMap<>(Map.of("files", folder.lines(), "intervals", intervals));
        if (live) {
            outputs.put("folder", folder.upkeep(manifest));
        }
        return outputs;
    }

    @Override
    public void bind(Meters meters, Monitor monitor) {
        for (ArchiveWriter archive : archives) {
            archive.bind(meters);
            monitor.warnOf(archive::dropped, "The archive's disk is too slow. Packets not archived");
        }
    }

    @Override
    public void close() throws IOException {
        for (ArchiveWriter archive : archives) {
            archive.close();
        }
    }

    private static Manifest manifest(
            int run, List<String> command, Configuration configuration, Map<String, CalibrationSource> calibration) {

        return new Manifest(StartupLog.version(), run, Instant.now(), command, configuration, calibration);
    }
}
