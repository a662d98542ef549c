package io.scatterloc.outputs.lines;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mends a plain line file whose writer was killed, or lost power, in the middle of a line. */
final class TornLine {
    private static final Logger LOG = LoggerFactory.getLogger(TornLine.class);

    private TornLine() {}

    /** Cuts off an unfinished last line. A file with no line break near its end is no line file, and is kept. */
    static void cutOff(Path path) throws IOException {
        if (!path.toString().endsWith(".jsonl")
                || !Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)
                || !Files.isWritable(path)) {
            return;
        }
        FileTime changed = Files.getLastModifiedTime(path);
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            byte[] tail = new byte[(int) Math.min(file.length(), LineFile.BATCH_CHARS)];
            file.seek(file.length() - tail.length);
            file.readFully(tail);
            int torn = 0;
            while (torn < tail.length && tail[tail.length - 1 - torn] != '\n') {
                torn++;
            }
            if (torn > 0 && torn < tail.length) {
                file.setLength(file.length() - torn);
                Files.setLastModifiedTime(path, changed);
                LOG.warn("{} ended in {} bytes of an unfinished line, which have been removed", path, torn);
            }
        }
    }
}
