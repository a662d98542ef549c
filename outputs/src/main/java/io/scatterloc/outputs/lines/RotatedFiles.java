package io.scatterloc.outputs.lines;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Files that are no longer written, named as in {@code positions-20260101T120000Z_2.jsonl.gz}. The folder is the only
 * record of them, so they outlast a restart and an operator may move them away at any time.
 */
final class RotatedFiles {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final String AFTER_NAME = "-(\\d{8}T\\d{6}Z)(?:_(\\d{1,9}))?\\.(?:json|jsonl|jsonl\\.gz)";

    /** @param number counts from 1 among the files with one stamp */
    record Entry(Path path, String stamp, int number, long bytes) {}

    private RotatedFiles() {}

    /** The files of one kind, oldest first. Links and folders have no size, since they are not ours to delete. */
    static List<Entry> list(Path folder, String name) throws IOException {
        Pattern pattern = Pattern.compile(Pattern.quote(name) + AFTER_NAME);
        List<Entry> entries = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                Matcher parts = pattern.matcher(file.getFileName().toString());
                if (parts.matches()) {
                    int number = parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2));
                    entries.add(new Entry(file, parts.group(1), number, size(file)));
                }
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getMessage(), e);
        }
        entries.sort(Comparator.comparing(Entry::stamp).thenComparingInt(Entry::number));
        return entries;
    }

    /** Renames a file after its last change, but never to before an older one, even if the clock has been set back. */
    static void add(Path file) throws IOException {
        String fileName = file.getFileName().toString();
        String name = fileName.substring(0, fileName.indexOf('.'));
        String stamp = STAMP.format(
                Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS).toInstant());
        List<Entry> older = list(file.resolveSibling("."), name);
        if (!older.isEmpty()) {
            Entry newest = older.get(older.size() - 1);
            if (newest.stamp().compareTo(stamp) >= 0) {
                stamp = newest.stamp() + "_" + (newest.number() + 1);
            }
        }
        Files.move(file, file.resolveSibling(name + "-" + stamp + fileName.substring(name.length())));
    }

    /** Deletes the gzip and JSON files of no bytes that a crash or a full disk has left, which stop their readers. */
    static void deleteUnreadablyEmpty(Path folder, String name) throws IOException {
        for (Entry entry : list(folder, name)) {
            if (entry.bytes() == 0
                    && !entry.path().toString().endsWith(".jsonl")
                    && Files.isRegularFile(entry.path(), LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(entry.path());
            }
        }
    }

    private static long size(Path file) throws IOException {
        try {
            BasicFileAttributes facts =
                    Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return facts.isRegularFile() ? facts.size() : 0;
        } catch (NoSuchFileException justRemoved) {
            return 0;
        }
    }
}
