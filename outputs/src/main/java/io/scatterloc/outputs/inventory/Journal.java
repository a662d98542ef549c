package io.scatterloc.outputs.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.BadInputException;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file of records, one a line, each with its own checksum and version, so that damage costs only the lines that it
 * touches. Records are appended, and the file is replaced in one step when most of them are out of date.
 */
final class Journal {
    static final String FILE = "inventory.journal";

    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int VERSION = 1;
    private static final int CHECKSUM_CHARS = 8;
    private static final int LONGEST_LINE_BYTES = 1 << 20;
    private static final long SLACK_BYTES = 4_000_000;

    private final Path path;
    private long rewrittenBytes;

    /** Whether the file may end within a line. */
    private boolean torn;

    /** Whether a damaged line is in the file, or a record is missing from it. */
    private boolean flawed;

    private volatile long damagedLines;

    Journal(Path dataDir) {
        path = dataDir.resolve(FILE);
    }

    Path path() {
        return path;
    }

    long damagedLines() {
        return damagedLines;
    }

    /**
     * Hands on every sound record, oldest first. A damaged file is copied aside.
     *
     * @throws BadInputException if the file cannot be read or is a newer release's, since writing would destroy it
     */
    void read(Consumer<JsonNode> records) {
        long damaged = 0;
        try (InputStream in = Files.newInputStream(path)) {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            byte[] block = new byte[1 << 16];
            for (int length = in.read(block); length >= 0; length = in.read(block)) {
                int start = 0;
                for (int i = 0; i < length; i++) {
                    if (block[i] == '\n') {
                        line.write(block, start, i - start);
                        damaged += line.size() == 0 || take(line.toByteArray(), records) ? 0 : 1;
                        line.reset();
                        start = i + 1;
                    }
                }
                line.write(block, start, line.size() < LONGEST_LINE_BYTES ? length - start : 0);
            }
            // An unfinished last line is what a kill leaves. It is no damage, unless it is not even the start of a
            // record.
            torn = line.size() > 0;
            if (torn && !take(line.toByteArray(), records)) {
                damaged += line.toString(StandardCharsets.ISO_8859_1).matches("[0-9a-f]{1,8}( (\\{.*)?)?") ? 0 : 1;
            }
        } catch (NoSuchFileException first) {
            return;
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot read " + path + " (" + e + "); restore it, or move it away to start an empty inventory", e);
        }
        damagedLines = damaged;
        flawed = torn || damaged > 0;
        if (damaged > 0) {
            keepCopy();
        }
    }

    /** Whether the file is gone, is flawed, or is mostly out of date. */
    boolean needsRewrite() {
        long bytes = path.toFile().length();
        return flawed || bytes == 0 || bytes > 2 * rewrittenBytes + SLACK_BYTES;
    }

    /** Once this returns, the records outlive the process. The kernel takes them to the disk in its own time. */
    void append(List<ObjectNode> records) throws IOException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        if (torn) {
            lines.write('\n');
        }
        for (ObjectNode record : records) {
            write(record, lines);
        }
        try {
            Files.write(path, lines.toByteArray(), StandardOpenOption.APPEND);
            torn = false;
        } catch (IOException e) {
            torn = true;
            flawed = true;
            throw e;
        }
    }

    /** The new file is on the disk before it takes the name, so that a power cut leaves the one or the other. */
    void rewrite(Iterator<ObjectNode> records) throws IOException {
        Path fresh = path.resolveSibling(FILE + ".new");
        try {
            try (FileChannel file = FileChannel.open(
                    fresh, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
                while (records.hasNext()) {
                    write(records.next(), out);
                }
                out.flush();
                file.force(false);
                rewrittenBytes = file.size();
            }
            Files.move(fresh, path, StandardCopyOption.ATOMIC_MOVE);
            torn = false;
            flawed = false;
        } catch (IOException e) {
            flawed = true;
            Files.deleteIfExists(fresh);
            throw e;
        }
    }

    private boolean take(byte[] line, Consumer<JsonNode> records) {
        if (line.length <= CHECKSUM_CHARS) {
            return false;
        }
        byte[] text = Arrays.copyOfRange(line, CHECKSUM_CHARS + 1, line.length);
        if (!Arrays.equals(checksum(text), Arrays.copyOf(line, CHECKSUM_CHARS))) {
            return false;
        }
        int version;
        try {
            JsonNode record = JSON.readTree(text);
            version = record.required("v").asInt();
            if (version <= VERSION) {
                records.accept(record);
                return true;
            }
        } catch (IOException | IllegalArgumentException | DateTimeException e) {
            return false;
        }
        throw new BadInputException(path + " has format " + version + ", and this scatterloc reads format " + VERSION
                + "; upgrade it, or move the file away to start an empty inventory");
    }

    private void keepCopy() {
        Path copy = path.resolveSibling(FILE + ".damaged");
        String fate = "The file is kept as " + copy;
        try {
            Files.copy(path, copy, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            fate = "It could not be copied: " + e.getMessage();
        }
        LOG.warn(
                "Skipped {} damaged lines of {}, so some tags may be missing or out of date. {}",
                damagedLines,
                path,
                fate);
    }

    private static void write(ObjectNode record, OutputStream out) throws IOException {
        byte[] text = JSON.writeValueAsBytes(record.put("v", VERSION));
        out.write(checksum(text));
        out.write(' ');
        out.write(text);
        out.write('\n');
    }

    private static byte[] checksum(byte[] text) {
        CRC32 crc = new CRC32();
        crc.update(text);
        return HexFormat.of().toHexDigits((int) crc.getValue()).getBytes(StandardCharsets.US_ASCII);
    }
}
