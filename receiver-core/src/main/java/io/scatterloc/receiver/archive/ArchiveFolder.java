package io.scatterloc.receiver.archive;

import io.scatterloc.formats.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names in an archive's folder, as in {@code rx1-000003-000012.cfr}: the receiver, the run and the part. */
public final class ArchiveFolder {
    static final String SUFFIX = ".cfr";

    private static final String NAME = "archive";
    private static final Pattern SEGMENT = Pattern.compile("(.+)-(\\d{6,9})-(\\d{6,9})\\.cfr");

    record Segment(Path file, String receiver, int run, int part) {}

    private ArchiveFolder() {}

    /** Where a folder of results keeps its archive. */
    public static Path under(Path results) {
        return results.resolve(NAME);
    }

    /** Whether a path is meant as an archive, and not as a capture. */
    public static boolean isArchive(Path path) {
        return path.toString().endsWith(SUFFIX)
                || (Files.isDirectory(path)
                        && (path.endsWith(NAME) || !files(path).isEmpty()));
    }

    /** The highest run that has a segment there; 0 if there is none. */
    public static int lastRun(Path folder) {
        return segments(folder).stream().mapToInt(Segment::run).max().orElse(0);
    }

    /** Deletes the segments, and nothing else. */
    public static void clear(Path folder) throws IOException {
        for (Segment segment : segments(folder)) {
            Files.delete(segment.file());
        }
    }

    static String name(String receiver, int run, int part) {
        return String.format(Locale.ROOT, "%s-%06d-%06d%s", receiver, run, part, SUFFIX);
    }

    /** Those that still have the names they were given, the oldest first. No other file is ours to delete. */
    static List<Segment> segments(Path folder) {
        List<Segment> segments = new ArrayList<>();
        for (Path file : files(folder)) {
            Matcher name = SEGMENT.matcher(file.getFileName().toString());
            if (name.matches() && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                segments.add(new Segment(
                        file, name.group(1), Integer.parseInt(name.group(2)), Integer.parseInt(name.group(3))));
            }
        }
        segments.sort(Comparator.comparingInt(Segment::run).thenComparingInt(Segment::part));
        return segments;
    }

    /** Whatever could be a segment; nothing if the folder is missing. */
    static List<Path> files(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(SUFFIX))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw TextFiles.unreadable(folder, "folder", e);
        }
    }
}
