package io.scatterloc.receiver.archive;

import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.formats.calibration.CalibrationSource;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.ReferenceWatch;
import io.scatterloc.receiver.pipeline.Correction;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calibrates an archive's packets, in their order. When reference tags gave a run its phases depended on its threads'
 * timing, so the run's own file is applied with the phases in each record. Any other file has its phases found anew from
 * the site's reference tags, or is applied as it stands if there are none. What a run learned is in its
 * segments' headers, and is applied as the run applied it unless another file is given. Nothing is learned here.
 */
public final class ArchiveCorrection {
    private static final Logger LOG = LoggerFactory.getLogger(ArchiveCorrection.class);

    private final Configuration configuration;
    private final Receiver receiver;
    private final @Nullable Calibration calibration;
    private final Optional<String> sha256;
    private final Set<String> warned = new HashSet<>();
    private ArchiveReader.@Nullable Learned learnedFrom;
    private Optional<Calibration> learned = Optional.empty();
    private @Nullable Calibration applied;
    private @Nullable Phases phases;
    private Correction fixed = Correction.NONE;
    private @Nullable ReferenceWatch watch;
    private long opens;

    public ArchiveCorrection(Configuration configuration, Receiver receiver, CalibrationFiles files) {
        this.configuration = configuration;
        this.receiver = receiver;
        calibration = files.read(configuration.site(), receiver).orElse(null);
        sha256 = Optional.ofNullable(files.sources().get(receiver.id())).map(CalibrationSource::sha256);
    }

    /** Works in place, and returns the packet's observation with its mark. */
    public Observation apply(ArchiveReader.Entry entry) {
        opens += entry.newOpen() ? 1 : 0;
        Observation seen = entry.packet().seen();
        if (configuration.learn()
                && (calibration == null || entry.calibrationSha256().equals(sha256))) {
            Optional<Calibration> own = entry.learned().flatMap(this::read);
            if (own.isPresent()) {
                return repeat(own.get(), entry);
            }
        }
        if (calibration == null) {
            entry.calibrationSha256()
                    .ifPresent(used -> warnOnce("The archive's run applied a calibration, with the SHA-256 " + used
                            + ", and none is given now; pass it with --calibration"));
            return seen.withCalibrated(false);
        }
        if (entry.calibrationSha256().equals(sha256)) {
            return repeat(calibration, entry);
        }
        if (!configuration.referenceTags().isEmpty()) {
            return seen.withTrust(follow(calibration, entry));
        }
        if (opens > 1) {
            warnOnce(
                    "The archive spans several opens of the radio, and a calibration's phases hold for one; name reference_tags in the site file, or give the segments of one open");
        }
        apply(calibration, calibration.phases(), entry);
        return seen.withCalibrated(true);
    }

    /** Applies the run's own calibration with the record's phases and mark. */
    private Observation repeat(Calibration own, ArchiveReader.Entry entry) {
        ArchivedPacket packet = entry.packet();
        apply(own, Objects.requireNonNullElse(packet.phases(), own.phases()), entry);
        return packet.seen().withTrust(new Correction.Applied(packet.seen().calibrated(), packet.phases()).trust());
    }

    private Optional<Calibration> read(ArchiveReader.Learned held) {
        if (!held.equals(learnedFrom)) {
            learnedFrom = held;
            try {
                learned =
                        Optional.of(CalibrationFile.read(held.text(), held.segment(), configuration.site(), receiver));
            } catch (BadInputException e) {
                learned = Optional.empty();
                warnOnce("The calibration that the archive's run learned is not applied: " + e.getMessage());
            }
        }
        return learned;
    }

    private void apply(Calibration given, Phases wanted, ArchiveReader.Entry entry) {
        if (!wanted.equals(phases) || !given.equals(applied)) {
            applied = given;
            phases = wanted;
            fixed = Correction.of(configuration.site(), given.withPhases(wanted));
        }
        fixed.apply(entry.packet().seen().tag(), entry.responses());
    }

    /** The watch looks after every packet and goes by sample time, so it finds the same phases every time. */
    private Trust follow(Calibration given, ArchiveReader.Entry entry) {
        if (watch == null || entry.newOpen()) {
            long opened = entry.packet().openedAtSample();
            watch = new ReferenceWatch(
                    configuration.site(), receiver, given, configuration.referenceTags(), () -> opened);
        }
        Observation seen = entry.packet().seen();
        Trust trust = watch.correction().apply(seen.tag(), entry.responses()).trust();
        watch.look(Math.round(seen.startSeconds() * 1e9));
        return trust;
    }

    private void warnOnce(String message) {
        if (warned.add(message)) {
            LOG.warn(message);
        }
    }
}
