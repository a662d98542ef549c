package io.scatterloc.receiver.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * The start of a segment: eight bytes of magic, the version and the length of the JSON as 32-bit integers, that JSON, and
 * the CRC-32 of all these. Records follow.
 *
 * @param bytes where the first record starts
 */
record SegmentHeader(Path file, JsonNode json, int bytes) {
    /** Version 2 adds the calibration that the run had learned. A segment without one is written as version 1. */
    static final int VERSION = 2;

    private static final String LEARNED = "learned_calibration";

    private static final byte[] MAGIC = "SCATTCFR".getBytes(StandardCharsets.US_ASCII);
    private static final int LEAD_BYTES = MAGIC.length + 2 * Integer.BYTES;
    private static final int MOST_JSON_BYTES = 64 << 20;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** All that the segments of one run have in common. */
    static ObjectNode describe(Site site, Receiver receiver, int run, Optional<String> calibrationSha256) {
        RecordLayout layout = new RecordLayout(site, receiver);
        ObjectNode json = JSON.createObjectNode()
                .put("receiver", receiver.id())
                .put("run", run)
                .put("calibration_sha256", calibrationSha256.orElse(null))
                .put("record_bytes", layout.bytes());
        json.set("dtype", JSON.valueToTree(layout.dtype()));
        json.set("signal", JSON.valueToTree(SiteFacts.signal(site, receiver)));
        json.set("geometry", JSON.valueToTree(SiteFacts.geometry(site, receiver)));
        return json.put("site", SiteFile.toYaml(site));
    }

    /** {@code learned} is the text of the calibration that the run had learned for these records, or is empty. */
    static ByteBuffer encode(ObjectNode description, int part, String learned) {
        ObjectNode json = description.deepCopy().put("part", part);
        if (!learned.isEmpty()) {
            json.put(LEARNED, learned);
        }
        byte[] text = json.toString().getBytes(StandardCharsets.UTF_8);
        ByteBuffer out =
                ByteBuffer.allocate(LEAD_BYTES + text.length + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        RecordLayout.seal(out.put(MAGIC)
                .putInt(learned.isEmpty() ? 1 : VERSION)
                .putInt(text.length)
                .put(text));
        return out.clear();
    }

    /** Empty if the file does not start with a whole header. One of a newer version is refused. */
    static Optional<SegmentHeader> read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] lead = in.readNBytes(LEAD_BYTES);
            if (lead.length < LEAD_BYTES || !Arrays.equals(lead, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
                return Optional.empty();
            }
            ByteBuffer numbers = ByteBuffer.wrap(lead).order(ByteOrder.LITTLE_ENDIAN);
            int version = numbers.getInt(MAGIC.length);
            if (version > VERSION) {
                throw new BadInputException(file + " has version " + version
                        + ", from a newer scatterloc, and this one reads versions up to " + VERSION + "; upgrade it");
            }
            int length = numbers.getInt(MAGIC.length + Integer.BYTES);
            if (length < 0 || length > MOST_JSON_BYTES) {
                return Optional.empty();
            }
            ByteBuffer whole =
                    ByteBuffer.allocate(LEAD_BYTES + length + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            if (whole.put(lead).put(in.readNBytes(length + Integer.BYTES)).hasRemaining()
                    || !RecordLayout.intact(whole)) {
                return Optional.empty();
            }
            // The site's text is for people, and would be held once for each segment.
            return JSON.readTree(whole.array(), LEAD_BYTES, length) instanceof ObjectNode json
                    ? Optional.of(new SegmentHeader(
                            file,
                            json.retain(
                                    "receiver",
                                    "run",
                                    "part",
                                    "calibration_sha256",
                                    "record_bytes",
                                    "signal",
                                    "geometry"),
                            whole.capacity()))
                    : Optional.empty();
        }
    }

    /**
     * Reads the segment's stream up to its first record, and returns the text of its learned calibration, or an empty
     * one. That text is too long to be held for every segment.
     */
    String readLearned(InputStream in) throws IOException {
        in.skipNBytes(LEAD_BYTES);
        byte[] text = in.readNBytes(bytes - LEAD_BYTES - Integer.BYTES);
        in.skipNBytes(Integer.BYTES);
        return JSON.readTree(text).path(LEARNED).asText();
    }

    String receiver() {
        return json.path("receiver").asText();
    }

    int run() {
        return json.path("run").asInt();
    }

    int part() {
        return json.path("part").asInt();
    }

    Optional<String> calibrationSha256() {
        return Optional.ofNullable(json.path("calibration_sha256").textValue());
    }
}
