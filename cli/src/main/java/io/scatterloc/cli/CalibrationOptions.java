package io.scatterloc.cli;

import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.formats.calibration.CalibrationSource;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.archive.ArchiveCorrection;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.ReferenceWatch;
import io.scatterloc.receiver.pipeline.Correction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** {@code --calibration}, and what it means for a capture and for a radio. */
final class CalibrationOptions {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrationOptions.class);

    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description = "A file that 'calibrate' wrote; once for each receiver.")
    private List<Path> files = new ArrayList<>();

    private final Map<String, CalibrationSource> sources = new LinkedHashMap<>();
    private @Nullable ReferenceWatch watch;
    private BooleanSupplier calibrated = () -> false;

    /** The file as it stands. */
    Correction fixed(Site site, Receiver receiver) {
        if (files.isEmpty()) {
            return Correction.NONE;
        }
        calibrated = () -> true;
        return Correction.of(site, read(site, receiver));
    }

    /** A replay is one open of a radio, if there are reference tags to check it by. */
    Correction forReplay(Configuration configuration, Receiver receiver) {
        return files.isEmpty() || configuration.referenceTags().isEmpty()
                ? fixed(configuration.site(), receiver)
                : forRadio(configuration, receiver, () -> 0);
    }

    Correction forRadio(Configuration configuration, Receiver receiver, LongSupplier openedAtSample) {
        if (files.isEmpty()) {
            LOG.warn("The radio has no calibration, so angles and ranges will be wrong, and fixes are marked as"
                    + " uncalibrated; run 'scatterloc calibrate', and give its file with --calibration");
            return Correction.NONE;
        }
        Site site = configuration.site();
        Calibration calibration = read(site, receiver);
        if (configuration.referenceTags().isEmpty()) {
            LOG.warn("The phases can change whenever the radio opens, and nothing checks them, so fixes are marked as"
                    + " uncalibrated; name reference_tags in the site file");
            Correction unchecked = Correction.of(site, calibration);
            return (tag, packet) -> {
                unchecked.apply(tag, packet);
                return Correction.Applied.UNTRUSTED;
            };
        }
        watch = new ReferenceWatch(site, receiver, calibration, configuration.referenceTags(), openedAtSample);
        calibrated = watch::checked;
        return watch.correction();
    }

    ArchiveCorrection forArchive(Configuration configuration, Receiver receiver) {
        Calibration calibration = files.isEmpty() ? null : read(configuration.site(), receiver);
        return new ArchiveCorrection(
                configuration,
                receiver,
                calibration,
                Optional.ofNullable(sources.get(receiver.id())).map(CalibrationSource::sha256));
    }

    /** The files that the methods above have read, by receiver. */
    Map<String, CalibrationSource> sources() {
        return sources;
    }

    private Calibration read(Site site, Receiver receiver) {
        List<Path> own = files.size() == 1 && site.receivers().size() == 1
                ? files
                : files.stream()
                        .filter(file -> CalibrationFile.receiverOf(file).equals(receiver.id()))
                        .toList();
        if (own.size() != 1) {
            throw new BadInputException(
                    own.size() + " of the calibration files are for " + receiver.id() + "; give one for each receiver");
        }
        Calibration calibration = CalibrationFile.read(own.get(0), site, receiver);
        sources.put(receiver.id(), CalibrationSource.read(own.get(0)));
        return calibration;
    }

    void bind(Meters meters) {
        BooleanSupplier state = calibrated;
        meters.gauge("calibrated", "1 while fixes are marked as calibrated", () -> state.getAsBoolean() ? 1 : 0);
        if (watch != null) {
            watch.bind(meters);
        }
    }

    /** For the thread that supervises the job. */
    void look() {
        if (watch != null) {
            watch.look(System.nanoTime());
        }
    }
}
