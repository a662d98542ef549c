package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Setup;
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
    private final Receiver receiver;
    private final Start start;
    private final Executor background;
    private final LongSupplier openedAtSample;
    private final LiveCorrection correction;
    private final ReferenceWatch references;
    private final PacketSampler sampler;
    private final MoveWatch moves;

    /** It is null if the site has too many subcarriers to learn from. */
    private final @Nullable Learner learner;

    private long openSample = LiveCorrection.UNCHECKED;

    /** Whether a reload has voided the calibration that the run began with. */
    private boolean givenUp;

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
        this(configuration, receiver, start, openedAtSample, background, null);
    }

    private CalibrationLoop(
            Configuration configuration,
            Receiver receiver,
            Start start,
            LongSupplier openedAtSample,
            Executor background,
            @Nullable CalibrationLoop before) {
        this.configuration = configuration;
        this.receiver = receiver;
        this.start = start;
        this.background = background;
        this.openedAtSample = openedAtSample;
        Site site = configuration.site();
        correction = new LiveCorrection(site, configuration.referenceTags(), openedAtSample);
        references = new ReferenceWatch(site, receiver, correction, configuration.referenceTags(), openedAtSample);
        sampler = new PacketSampler(site, receiver);
        moves = new MoveWatch(site, receiver, this::learnAgain, this::remember);
        learner = site.waveform().subcarriers() <= LinkTables.MOST_TONES
                ? new Learner(configuration, receiver, correction, references, background)
                : null;
        if (before != null) {
            takeOver(before);
        } else if (start.given.isPresent()) {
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

    /**
     * Returns the loop for the settings of a reload, which is this one if they leave all that it uses as it was. Another
     * takes over the calibration and its phases, unless what they were found for has changed.
     */
    CalibrationLoop next(Configuration other, Receiver own) {
        if (other.site().equals(configuration.site())
                && other.referenceTags().equals(configuration.referenceTags())
                && other.learn() == configuration.learn()) {
            return this;
        }
        return new CalibrationLoop(other, own, start, openedAtSample, background, this);
    }

    /** Returns why an earlier loop's calibration does not hold for this one's site, if so. */
    private Optional<String> whyNotAs(CalibrationLoop before) {
        Site now = configuration.site();
        Site then = before.configuration.site();
        if (!receiver.equals(before.receiver)) {
            return Optional.of("the site file now has the array of " + receiver.id() + " otherwise");
        }
        if (!now.transmitters().equals(then.transmitters())) {
            return Optional.of("the site file now has a transmitter elsewhere");
        }
        // A calibration's ranges include whatever of the tags' usual delay the site file did not state.
        return now.tag().delays().usualNanos() == then.tag().delays().usualNanos()
                ? Optional.empty()
                : Optional.of("the site file now gives the tags another delay");
    }

    public Correction correction() {
        return (tag, packet) -> {
            sampler.offer(tag, packet);
            Correction.Applied applied = correction.apply(tag, packet);
            return moves.stale() ? new Correction.Applied(false, applied.phases(), applied.learned()) : applied;
        };
    }

    boolean givenUp() {
        return givenUp;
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

    private void takeOver(CalibrationLoop before) {
        Optional<String> stale =
                whyNotAs(before).or(() -> before.moves.stale() ? Optional.of("a radio has moved") : Optional.empty());
        if (learner != null && before.learner != null) {
            learner.takeOver(before.learner, () -> new KeptCalibration(start.dataDir, receiver, background));
        }
        // Like a file, a calibration is not applied to an array that it was not made for.
        if (Setup.of(configuration.site(), receiver).equals(Setup.of(before.configuration.site(), before.receiver))) {
            correction.takeOver(before.correction);
        }
        if (stale.isEmpty()) {
            boolean trusted = learner == null ? start.given.isPresent() && !before.givenUp : learner.trusts();
            givenUp = before.givenUp;
            correction.inForce().filter(any -> trusted).ifPresent(references::follow);
            return;
        }
        givenUp = true;
        boolean had = before.correction.inForce().isPresent();
        if (learner != null && had) {
            learner.distrust(stale.get());
        } else if (had) {
            LOG.warn(
                    "The calibration no longer holds, so fixes are marked as uncalibrated; calibrate again: {}",
                    stale.get());
            correction.inForce().ifPresent(old -> correction.assume(old, true, false));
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
