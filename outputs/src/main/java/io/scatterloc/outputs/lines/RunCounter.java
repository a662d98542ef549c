package io.scatterloc.outputs.lines;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The highest run number that a folder has seen. It has a file of its own, since any result may be moved away. */
final class RunCounter {
    private static final Logger LOG = LoggerFactory.getLogger(RunCounter.class);
    private static final String FILE = ".scatterloc.run";
    private static final int DIGITS = 9;

    private RunCounter() {}

    /** Returns the highest run number, or 0 if there has been no run. */
    static int read(Path folder) {
        try (InputStream in = Files.newInputStream(folder.resolve(FILE))) {
            String digits = new String(in.readNBytes(DIGITS), StandardCharsets.US_ASCII).strip();
            // A first run on a full disk can create the file, but not fill it.
            return digits.isEmpty() ? 0 : Integer.parseUnsignedInt(digits);
        } catch (NoSuchFileException first) {
            return 0;
        } catch (IOException | NumberFormatException e) {
            LOG.warn("Cannot read {}, so packet ids may repeat those of earlier runs", folder.resolve(FILE));
            return 0;
        }
    }

    /** Records a run. The file is overwritten in place, which works even on a full disk. */
    static void raise(Path folder, int run) throws IOException {
        String text = String.format(Locale.ROOT, "%0" + DIGITS + "d\n", Math.max(run, read(folder)));
        Files.writeString(
                folder.resolve(FILE),
                text,
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
    }
}
