package io.scatterloc.receiver.calibration;

import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file in a daemon's folder that holds its last good calibration. Changes are made in order, on another thread. */
final class KeptCalibration {
    private static final Logger LOG = LoggerFactory.getLogger(KeptCalibration.class);
    private static final long DRAIN_MILLIS = 400;

    private final Path file;
    private final Executor background;
    private CompletableFuture<?> changes = CompletableFuture.completedFuture(true);

    KeptCalibration(Path dataDir, Receiver receiver, Executor background) {
        file = dataDir.resolve("calibration-" + receiver.id() + ".json");
        this.background = background;
    }

    /** Returns nothing if there is no file, or if it cannot be used and has been set aside. */
    Optional<Calibration> read(Site site, Receiver receiver) {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            Calibration found = CalibrationFile.read(file, site, receiver);
            if (found.surroundings().filter(Surroundings::good).isPresent()) {
                LOG.info("Starting from the calibration in {}", file);
                return Optional.of(found);
            }
            move("it holds no good fit of the surroundings");
        } catch (BadInputException e) {
            move(String.valueOf(e.getMessage()));
        }
        return Optional.empty();
    }

    void write(Calibration calibration) {
        later(() -> {
            try {
                CalibrationFile.write(calibration, file, true);
            } catch (IOException | BadInputException e) {
                LOG.warn(
                        "Cannot keep the calibration in {}, so the next start will not have it: {}",
                        file,
                        e.getMessage());
            }
        });
    }

    void setAside(String reason) {
        later(() -> {
            if (Files.exists(file)) {
                move(reason);
            }
        });
    }

    /** Gives a change that is under way a moment to finish. A blocked disk must not hold up the exit. */
    void drain() {
        changes.handle((done, failure) -> true)
                .completeOnTimeout(false, DRAIN_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    private void later(Runnable change) {
        changes = changes.whenCompleteAsync((done, failure) -> change.run(), background);
    }

    private void move(String reason) {
        Path aside = file.resolveSibling(file.getFileName() + ".old");
        try {
            Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
            LOG.warn("The kept calibration is set aside as {}, and a new one will be learned: {}", aside, reason);
        } catch (IOException e) {
            LOG.warn("The calibration in {} is not used ({}), and cannot be set aside: {}", file, reason, e.toString());
        }
    }
}
