package io.scatterloc.tools.evaluation.survey;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.tools.evaluation.Progress;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A folder's lines of one kind: the current file and the rotated ones, plain or gzipped, read in constant memory. */
final class FixFiles {
    private static final int NEWEST_VERSION = 1;
    private static final int MOST_LINE_BYTES = 1 << 16;
    private static final ObjectReader JSON =
            new ObjectMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final List<Path> paths;
    private long badLines;
    private int cutFiles;

    FixFiles(List<Path> paths) {
        this.paths = List.copyOf(paths);
    }

    FixFiles(Path folder, String kind) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder + " is not a folder; name the --out of process or the --data-dir of run");
        }
        Pattern name = Pattern.compile(kind + "(-\\d{8}T\\d{6}Z(_\\d+)?)?\\.jsonl(\\.gz)?");
        try (Stream<Path> files = Files.list(folder)) {
            paths = files.filter(
                            path -> name.matcher(path.getFileName().toString()).matches())
                    .filter(path -> !hasUnpackedCopy(path))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw TextFiles.unreadable(folder, "folder", e);
        } catch (UncheckedIOException e) {
            throw TextFiles.unreadable(folder, "folder", new IOException(e.getMessage(), e));
        }
    }

    int count() {
        return paths.size();
    }

    /** Lines that were of no use. */
    long badLines() {
        return badLines;
    }

    /** Gzipped files that could not be read to their end. */
    int cutFiles() {
        return cutFiles;
    }

    /** {@code lines} takes each line, and says whether it was of use. */
    void read(Predicate<JsonNode> lines, Progress progress) {
        for (int i = 0; i < paths.size(); i++) {
            Path path = paths.get(i);
            Progress part = progress.part((double) i / paths.size(), (i + 1.0) / paths.size());
            try (InputStream file = Files.newInputStream(path)) {
                read(path, file, lines, part);
            } catch (EOFException | ZipException cutOrDamaged) {
                cutFiles++;
            } catch (IOException e) {
                throw TextFiles.unreadable(path, "result file", e);
            }
        }
    }

    private void read(Path path, InputStream file, Predicate<JsonNode> lines, Progress progress) throws IOException {
        double bytes = (double) Files.size(path);
        if (bytes == 0) {
            return;
        }
        byte[] chunk = new byte[MOST_LINE_BYTES];
        byte[] line = new byte[MOST_LINE_BYTES];
        int length = 0;
        try (InputStream in = path.toString().endsWith(".gz") ? new GZIPInputStream(file, chunk.length) : file) {
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                progress.at(
                        Math.max(0, 1 - file.available() / bytes),
                        path.getFileName().toString());
                for (int i = 0; i < count; i++) {
                    if (chunk[i] == '\n') {
                        parse(path, line, length, lines);
                        length = 0;
                    } else if (length < line.length) {
                        line[length++] = chunk[i];
                    }
                }
            }
        }
        parse(path, line, length, lines);
    }

    private void parse(Path path, byte[] line, int length, Predicate<JsonNode> lines) {
        JsonNode fix;
        try {
            fix = JSON.readTree(line, 0, length);
        } catch (IOException notJson) {
            badLines++;
            return;
        }
        if (fix.path("v").asInt() > NEWEST_VERSION) {
            throw new BadInputException(
                    path + " has format version " + fix.path("v").asInt() + ", and this program reads " + NEWEST_VERSION
                            + "; use the scatterloc that wrote it");
        }
        if (!fix.isMissingNode() && !lines.test(fix)) {
            badLines++;
        }
    }

    /** As {@code gunzip --keep} leaves it. Reading both would count each fix twice. */
    private static boolean hasUnpackedCopy(Path path) {
        String name = path.getFileName().toString();
        return name.endsWith(".gz") && Files.exists(path.resolveSibling(name.substring(0, name.lastIndexOf('.'))));
    }
}
