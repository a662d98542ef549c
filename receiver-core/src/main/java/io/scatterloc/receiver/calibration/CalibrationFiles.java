package io.scatterloc.receiver.calibration;

import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.formats.calibration.CalibrationSource;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The calibration files that a command was given, one for each receiver. Each is read when its receiver needs it. */
public final class CalibrationFiles {
    private final List<Path> files;
    private final Map<String, CalibrationSource> sources = new LinkedHashMap<>();

    public CalibrationFiles(List<Path> files) {
        this.files = List.copyOf(files);
    }

    /** Returns the receiver's calibration, or nothing if no file at all was given. */
    public Optional<Calibration> read(Site site, Receiver receiver) {
        if (files.isEmpty()) {
            return Optional.empty();
        }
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
        return Optional.of(calibration);
    }

    /** Notes that the receiver's file is no longer applied. */
    void giveUp(Receiver receiver) {
        sources.remove(receiver.id());
    }

    /** Returns the files that have been read so far and still apply, by receiver, for the run's manifest. */
    public Map<String, CalibrationSource> sources() {
        return sources;
    }
}
