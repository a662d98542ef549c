package io.scatterloc.formats.calibration;

import io.scatterloc.formats.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * A calibration's file, as it was when it was read.
 *
 * @param sha256 of its bytes, in lower-case hexadecimal
 */
public record CalibrationSource(Path file, String sha256, String text) {
    /** Reads a file that {@link CalibrationFile} has accepted, and whose size is therefore bounded. */
    public static CalibrationSource read(Path file) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            String sha256 = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
            return new CalibrationSource(file, sha256, new String(bytes, StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, "calibration file", e);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
