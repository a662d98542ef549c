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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a run leaves in its folder besides its lines: the manifest, the intervals and, on request, the archive. */
public final class RunRecords implements Watch, Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(RunRecords.class);

    private final ResultFolder folder;
    private final Map<String, CalibrationSource> calibration;
    private final boolean live;
    private final IntervalFile intervals;
    private final List<ArchiveWriter> archives = new CopyOnWriteArrayList<>();
    private final List<ArchiveWriter> retiring = new ArrayList<>();
    private Manifest manifest;
    private LongSupplier openedAtSample = () -> 0;
    private @Nullable Meters meters;
    private long droppedEarlier;

    private RunRecords(ResultFolder folder, Manifest manifest, Map<String, CalibrationSource> calibration, boolean live)
            throws IOException {
        this.calibration = calibration;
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
        return new RunRecords(folder, manifest, calibration, false);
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
        return new RunRecords(folder, manifest, calibration, true);
    }

    /**
     * The plan, with this run's ids, intervals and archive. Call it once for each receiver.
     *
     * @param openedAtSample the first sample since the radio was last opened
     */
    public PipelinePlan attach(PipelinePlan plan, LongSupplier openedAtSample) {
        this.openedAtSample = openedAtSample;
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
        this.meters = meters;
        bindArchives();
        monitor.warnOf(
                () -> droppedEarlier
                        + archives.stream().mapToLong(ArchiveWriter::dropped).sum(),
                "The archive's disk is too slow. Packets not archived");
    }

    /**
     * Other settings make another run, with its own number, manifest and segments. A packet's id holds that number, and so
     * names the settings that made its results.
     */
    @Override
    public PipelinePlan reload(Configuration configuration, PipelinePlan plan) {
        if (configuration.equals(manifest.configuration())) {
            return plan;
        }
        manifest = manifest(manifest.run() + 1, manifest.command(), configuration, calibration);
        try {
            folder.replace(manifest);
        } catch (IOException e) {
            LOG.warn("Cannot write the manifest in {}, and will try again: {}", folder.path(), e.getMessage());
        }
        retiring.addAll(archives);
        return attach(plan, openedAtSample);
    }

    @Override
    public void reloaded() {
        for (ArchiveWriter archive : retiring) {
            try {
                archive.close();
            } catch (IOException e) {
                LOG.warn("Cannot finish the archive of the last run: {}", e.getMessage());
            }
            archives.remove(archive);
            droppedEarlier += archive.dropped();
        }
        retiring.clear();
        bindArchives();
    }

    private void bindArchives() {
        if (meters != null) {
            meters.rebind("archive", metrics -> archives.forEach(archive -> archive.bind(metrics)));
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

        return new Manifest(
                StartupLog.version(), run, Instant.now(), command, configuration, new LinkedHashMap<>(calibration));
    }
}
