package io.scatterloc.cli;

import io.scatterloc.receiver.calibration.CalibrationFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --calibration} option. */
final class CalibrationOptions {
    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description = "A file that 'calibrate' wrote; once for each receiver.")
    private List<Path> files = new ArrayList<>();

    CalibrationFiles files() {
        return new CalibrationFiles(files);
    }
}
