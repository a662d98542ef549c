package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.Correction;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A daemon's calibration: the correction that its pipeline applies, and the two sources that feed back to it. Reference
 * tags tell the phases. All other tags teach it the whole calibration, and the phases where no reference tag does.
 */
public final class CalibrationLoop implements Watch {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrationLoop.class);

    private static final Executor BACKGROUND = new SpareTime();

    private final Configuration configuration;
    private final LongSupplier openedAtSample;
    private final LiveCorrection correction;
    private final ReferenceWatch references;
    private final PacketSampler sampler;
    private final MoveWatch moves;

    /** It is null if the site has too many subcarriers to learn from. */
    private final @Nullable Learner learner;

    private long openSample = LiveCorrection.UNCHECKED;

    /**
     * Where a loop starts from.
     *
     * @param given the user's calibration
     * @param dataDir the folder that keeps what is learned
     * @param replay whether the samples are a capture's
     */
    record Start(Optional<Calibration> given, Path dataDir, boolean replay) {}

    CalibrationLoop(
            Configuration configuration,
            Receiver receiver,
            Start start,
            LongSupplier openedAtSample,
            Executor background) {
        this.configuration = configuration;
        this.openedAtSample = openedAtSample;
        Site site = configuration.site();
        correction = new LiveCorrection(site, configuration.referenceTags(), openedAtSample);
        references = new ReferenceWatch(site, receiver, correction, configuration.referenceTags(), openedAtSample);
        sampler = new PacketSampler(site, receiver);
        moves = new MoveWatch(site, receiver, this::learnAgain, this::remember);
        learner = site.waveform().subcarriers() <= LinkTables.MOST_TONES
                ? new Learner(configuration, receiver, correction, references, background)
                : null;
        if (start.given.isPresent()) {
            startFrom(start.given.get(), start.replay);
        } else if (learner != null && configuration.learn()) {
            // A capture may be over before its phases are found, so its fixes are not held back for them.
            learner.keepIn(new KeptCalibration(start.dataDir, receiver, background))
                    .filter(earlier -> !start.replay)
                    .ifPresent(earlier -> awaitPhases(earlier, true));
        } else if (!start.replay) {
            LOG.warn(
                    "The radio has no calibration, so angles and ranges will be wrong, and fixes are marked as"
                            + " uncalibrated; {}",
                    learner == null
                            ? "none can be learned with over " + LinkTables.MOST_TONES + " subcarriers"
                            : "set calibration.learn, or give a file from 'scatterloc calibrate' with --calibration");
        }
        correction.inForce().ifPresent(moves::startFrom);
    }

    /** A replay counts as one open of a radio. The user's file stands, unless there are reference tags to check it by. */
    public static CalibrationLoop forReplay(
            CalibrationFiles files, Configuration configuration, Receiver receiver, Path dataDir) {
        Start start = new Start(files.read(configuration.site(), receiver), dataDir, true);
        return new CalibrationLoop(configuration, receiver, start, () -> 0, BACKGROUND);
    }

    /**
     * A radio's fixes count as calibrated only once its phases have been found since it opened.
     *
     * @param openedAtSample the first sample since the radio was last opened; negative until there is one
     */
    public static CalibrationLoop forRadio(
            CalibrationFiles files,
            Configuration configuration,
            Receiver receiver,
            Path dataDir,
            LongSupplier openedAtSample) {
        Start start = new Start(files.read(configuration.site(), receiver), dataDir, false);
        return new CalibrationLoop(configuration, receiver, start, openedAtSample, BACKGROUND);
    }

    public Correction correction() {
        return (tag, packet) -> {
            sampler.offer(tag, packet);
            Correction.Applied applied = correction.apply(tag, packet);
            return moves.stale() ? new Correction.Applied(false, applied.phases(), applied.learned()) : applied;
        };
    }

    /** Returns whether fixes are now marked as calibrated. Any thread may ask. */
    public boolean calibrated() {
        return correction.calibrated() && !moves.stale();
    }

    /**
     * Marks fixes as uncalibrated, and learns from a fresh survey. Only the thread that calls {@link #look} may call it.
     *
     * @param reason a clause for the log, such as "tx2 has moved"
     * @return false if the site does not learn, in which case nothing changes
     */
    public boolean learnAgain(String reason) {
        if (learner == null || !configuration.learn()) {
            return false;
        }
        learner.distrust(reason);
        return true;
    }

    private Runnable remember() {
        return learner == null || !configuration.learn() ? () -> {} : learner.remember();
    }

    @Override
    public void bind(Meters meters, Monitor monitor) {
        bind(meters);
    }

    void bind(Metrics metrics) {
        metrics.gauge("calibrated", "1 while fixes are marked as calibrated", () -> calibrated() ? 1 : 0);
        String help = "Packets that were due to be handed to the calibration";
        metrics.counter("calibration.packets", help, sampler::sampled, "result", "sampled");
        metrics.counter("calibration.packets", help, sampler::dropped, "result", "dropped");
        moves.bind(metrics);
        if (!configuration.referenceTags().isEmpty()) {
            references.bind(metrics);
        }
        if (learner != null) {
            learner.bind(metrics);
        }
    }

    /** The thread that supervises the job calls this now and then. */
    @Override
    public void look() {
        look(System.nanoTime());
    }

    void look(long nowNanos) {
        long opened = openedAtSample.getAsLong();
        if (opened != openSample && learner != null) {
            learner.opened(opened);
        }
        if (opened != openSample) {
            moves.opened();
        }
        openSample = opened;
        references.look(nowNanos);
        sampler.drain((tag, packet) -> {
            // The radio may have opened again since this look began, and its packets then have other phases.
            if (opened >= 0 && packet.startSample() >= opened && openedAtSample.getAsLong() == opened) {
                if (learner != null) {
                    learner.add(tag, packet, nowNanos);
                }
                moves.heard(packet, calibrated() ? correction.inForce() : Optional.empty());
            }
        });
        if (learner != null) {
            learner.look(nowNanos);
        }
    }

    @Override
    public void end() {
        if (learner != null) {
            learner.end();
        }
    }

    private void startFrom(Calibration given, boolean replay) {
        if (learner != null) {
            learner.startFrom(given);
        }
        if (!configuration.referenceTags().isEmpty()
                || (!replay && learner != null && given.surroundings().isPresent())) {
            awaitPhases(given, false);
            return;
        }
        correction.assume(given, false, replay);
        if (!replay) {
            LOG.warn(
                    "The phases can change whenever the radio opens, and nothing checks them, so fixes are marked as"
                            + " uncalibrated; leave out --calibration, calibrate again, or name reference_tags in the site file");
        }
    }

    private void awaitPhases(Calibration calibration, boolean learned) {
        correction.trust(calibration, learned, LiveCorrection.UNCHECKED);
        references.follow(calibration);
    }
}
