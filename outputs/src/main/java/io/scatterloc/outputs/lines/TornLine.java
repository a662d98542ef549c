package io.scatterloc.outputs.lines;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mends a line file whose writer was killed, or lost power, in the middle of a line or of a gzip member. */
final class TornLine {
    private static final Logger LOG = LoggerFactory.getLogger(TornLine.class);

    /** The tail that is searched holds a torn batch and the whole one before it. */
    private static final int TAIL_BYTES = 4 * LineFile.BATCH_CHARS;

    /** How each of our members starts (RFC 1952): the magic number, deflate, and no optional fields. */
    private static final byte[] MEMBER_START = {0x1f, (byte) 0x8b, 8, 0};

    private static final int HEADER_BYTES = 10;
    private static final int TRAILER_BYTES = 8;

    private TornLine() {}

    /** Cuts off an unfinished end. A file with no whole line or member near its end is not ours, and is kept. */
    static void cutOff(Path path) throws IOException {
        boolean gzip = path.toString().endsWith(".jsonl.gz");
        if (!(gzip || path.toString().endsWith(".jsonl"))
                || !Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)
                || !Files.isWritable(path)) {
            return;
        }
        FileTime changed = Files.getLastModifiedTime(path);
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            byte[] tail = new byte[(int) Math.min(file.length(), TAIL_BYTES)];
            file.seek(file.length() - tail.length);
            file.readFully(tail);
            int whole = gzip ? endOfMembers(tail) : endOfLines(tail);
            boolean firstMemberTorn = gzip && tail.length == file.length() && startsMember(tail, 0);
            int torn = tail.length - whole;
            if (torn > 0 && (whole > 0 || firstMemberTorn)) {
                file.setLength(file.length() - torn);
                Files.setLastModifiedTime(path, changed);
                LOG.warn(
                        "{} ended in {} bytes of an unfinished {}, which have been removed",
                        path,
                        torn,
                        gzip ? "gzip member" : "line");
            }
        }
    }

    private static int endOfLines(byte[] tail) {
        int end = tail.length;
        while (end > 0 && tail[end - 1] != '\n') {
            end--;
        }
        return end;
    }

    /** Returns where the last whole member ends, or 0 if there is none. */
    private static int endOfMembers(byte[] tail) {
        int end = 0;
        for (int start = tail.length - HEADER_BYTES - TRAILER_BYTES; start >= 0 && end == 0; start--) {
            end = startsMember(tail, start) ? endOfMember(tail, start) : 0;
        }
        return end;
    }

    private static boolean startsMember(byte[] tail, int start) {
        int length = Math.min(MEMBER_START.length, tail.length - start);
        return Arrays.equals(tail, start, start + length, MEMBER_START, 0, length);
    }

    /** Returns where this member ends, or 0 if it is cut short or fails its checks. */
    private static int endOfMember(byte[] tail, int start) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(tail, start + HEADER_BYTES, tail.length - start - HEADER_BYTES);
            CRC32 crc = new CRC32();
            byte[] text = new byte[LineFile.BATCH_CHARS];
            for (int bytes = inflater.inflate(text); bytes > 0; bytes = inflater.inflate(text)) {
                crc.update(text, 0, bytes);
            }
            if (!inflater.finished() || inflater.getRemaining() < TRAILER_BYTES) {
                return 0;
            }
            ByteBuffer trailer = ByteBuffer.wrap(tail, tail.length - inflater.getRemaining(), TRAILER_BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN);
            boolean sound =
                    trailer.getInt() == (int) crc.getValue() && trailer.getInt() == (int) inflater.getBytesWritten();
            return sound ? trailer.position() : 0;
        } catch (DataFormatException noMember) {
            return 0;
        } finally {
            inflater.end();
        }
    }
}
