package io.scatterloc.receiver.calibration;

import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.Correction;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A daemon's calibration: the correction that its pipeline applies and, where the site has reference tags, the watch that
 * feeds new phases back to it.
 */
public final class CalibrationLoop implements Watch {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrationLoop.class);

    private final Correction correction;
    private final BooleanSupplier calibrated;
    private final @Nullable ReferenceWatch watch;

    private CalibrationLoop(Correction correction, BooleanSupplier calibrated, @Nullable ReferenceWatch watch) {
        this.correction = correction;
        this.calibrated = calibrated;
        this.watch = watch;
    }

    /** A replay counts as one open of a radio if there are reference tags to check it by. Otherwise the file stands. */
    public static CalibrationLoop forReplay(CalibrationFiles files, Configuration configuration, Receiver receiver) {
        Site site = configuration.site();
        Calibration calibration = files.read(site, receiver).orElse(null);
        if (calibration == null) {
            return new CalibrationLoop(Correction.NONE, () -> false, null);
        }
        return configuration.referenceTags().isEmpty()
                ? new CalibrationLoop(Correction.of(site, calibration), () -> true, null)
                : watched(new ReferenceWatch(site, receiver, calibration, configuration.referenceTags(), () -> 0));
    }

    /**
     * A radio's fixes count as calibrated only once reference tags have checked its phases.
     *
     * @param openedAtSample the first sample since the radio was last opened; negative until there is one
     */
    public static CalibrationLoop forRadio(
            CalibrationFiles files, Configuration configuration, Receiver receiver, LongSupplier openedAtSample) {
        Site site = configuration.site();
        Calibration calibration = files.read(site, receiver).orElse(null);
        if (calibration == null) {
            LOG.warn("The radio has no calibration, so angles and ranges will be wrong, and fixes are marked as"
                    + " uncalibrated; run 'scatterloc calibrate', and give its file with --calibration");
            return new CalibrationLoop(Correction.NONE, () -> false, null);
        }
        if (!configuration.referenceTags().isEmpty()) {
            return watched(
                    new ReferenceWatch(site, receiver, calibration, configuration.referenceTags(), openedAtSample));
        }
        LOG.warn("The phases can change whenever the radio opens, and nothing checks them, so fixes are marked as"
                + " uncalibrated; name reference_tags in the site file");
        Correction fixed = Correction.of(site, calibration);
        Correction untrusted = (tag, packet) -> {
            fixed.apply(tag, packet);
            return Correction.Applied.UNTRUSTED;
        };
        return new CalibrationLoop(untrusted, () -> false, null);
    }

    private static CalibrationLoop watched(ReferenceWatch watch) {
        return new CalibrationLoop(watch.correction(), watch::checked, watch);
    }

    public Correction correction() {
        return correction;
    }

    @Override
    public void bind(Meters metrics, Monitor monitor) {
        metrics.gauge("calibrated", "1 while fixes are marked as calibrated", () -> calibrated.getAsBoolean() ? 1 : 0);
        if (watch != null) {
            watch.bind(metrics);
        }
    }

    /** The thread that supervises the job calls this now and then. */
    @Override
    public void look() {
        if (watch != null) {
            watch.look(System.nanoTime());
        }
    }
}
