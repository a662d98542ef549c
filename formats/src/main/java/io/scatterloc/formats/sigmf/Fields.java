package io.scatterloc.formats.sigmf;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;

/** One JSON object of SigMF metadata. A null or blank field counts as absent, and a number may be quoted. */
record Fields(Path file, JsonNode node) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            // Python writes NaN into extension fields.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final Set<String> USED = Set.of("global", "captures", "collection");
    private static final int MAX_EDITED_BYTES = 1 << 20;
    private static final long MAX_COUNT = 1L << 62;

    /** Annotations can outgrow the heap, so a large file is streamed and they are skipped. */
    static Fields read(Path file) {
        try {
            return parse(
                    file,
                    Files.size(file) <= MAX_EDITED_BYTES
                            ? JSON.createParser(TextFiles.read(file, "SigMF metadata", MAX_EDITED_BYTES))
                            : JSON.createParser(file.toFile()));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, "SigMF metadata", e);
        }
    }

    /** Reads an archive's member. The parser stops at the end of the JSON object, and so within the member. */
    static Fields read(Path name, Storage.Extent member) throws IOException {
        try (FileChannel archive = FileChannel.open(member.file())) {
            return parse(name, JSON.createParser(Channels.newInputStream(archive.position(member.offset()))));
        }
    }

    private static Fields parse(Path file, JsonParser parser) throws IOException {
        try (parser) {
            JsonToken first = parser.nextToken();
            if (first != JsonToken.START_OBJECT) {
                throw new BadInputException(file + (first == null ? " is empty" : " is not a JSON object")
                        + "; it should hold SigMF metadata");
            }
            ObjectNode root = JSON.createObjectNode();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                if (USED.contains(name)) {
                    root.set(name, JSON.readTree(parser));
                } else {
                    parser.skipChildren();
                }
            }
            return new Fields(file, root);
        } catch (JsonProcessingException e) {
            JsonLocation where = e.getLocation();
            throw new BadInputException(
                    file + (where == null ? "" : ":" + where.getLineNr()) + ": not valid JSON ("
                            + e.getOriginalMessage() + "); repair the metadata",
                    e);
        }
    }

    /** SigMF forbids a reader to pass over an extension that is not optional, and none is supported here. */
    void refuseRequiredExtensions() {
        for (JsonNode entry : node.path("core:extensions")) {
            Fields extension = new Fields(file, entry);
            if (extension.text("optional").equalsIgnoreCase("false")) {
                throw new BadInputException(file + " requires the SigMF extension '" + extension.text("name")
                        + "', which scatterloc does not support; if the samples can be read without it, set its"
                        + " \"optional\" to true in core:extensions");
            }
        }
    }

    boolean has(String key) {
        return node.hasNonNull(key)
                && (node.path(key).isContainerNode() || !text(key).isEmpty());
    }

    String text(String key) {
        return node.path(key).asText("").strip();
    }

    Fields object(String key) {
        if (!node.path(key).isObject()) {
            throw wrong(key, "SigMF needs an object there");
        }
        return new Fields(file, node.path(key));
    }

    List<Fields> list(String key) {
        List<Fields> entries = new ArrayList<>();
        if (node.path(key).isArray()) {
            node.path(key).forEach(entry -> entries.add(new Fields(file, entry)));
        } else if (has(key)) {
            throw wrong(key, "write a list, in square brackets");
        }
        return entries;
    }

    BigDecimal number(String key) {
        try {
            return new BigDecimal(text(key));
        } catch (NumberFormatException e) {
            throw wrong(key, "write a plain number");
        }
    }

    long count(String key, long absent) {
        if (!has(key)) {
            return absent;
        }
        BigDecimal number = number(key);
        if (number.signum() < 0
                || number.compareTo(BigDecimal.valueOf(MAX_COUNT)) > 0
                || number.stripTrailingZeros().scale() > 0) {
            throw wrong(key, "write a whole number from 0 to 2^62");
        }
        return number.longValue();
    }

    /** Nanoseconds since 1970. A time without a zone is UTC, the only zone that SigMF allows. */
    OptionalLong time(String key) {
        if (!has(key)) {
            return OptionalLong.empty();
        }
        String iso = text(key)
                .toUpperCase(Locale.ROOT)
                .replaceFirst("(?<=^\\d{4}-\\d\\d-\\d\\d) ", "T")
                .replaceFirst("([.,]\\d{9})\\d+", "$1")
                .replaceFirst(" ?UTC$|(?<=[+-]00:00)Z$", "")
                .replaceFirst(" ?([+-]\\d\\d):?(\\d\\d)$", "$1:$2")
                .replace(',', '.');
        try {
            TemporalAccessor time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
            Instant instant = time instanceof OffsetDateTime zoned
                    ? zoned.toInstant()
                    : LocalDateTime.from(time).toInstant(ZoneOffset.UTC);
            return OptionalLong.of(Duration.between(Instant.EPOCH, instant).toNanos());
        } catch (DateTimeException | ArithmeticException e) {
            throw wrong(key, "write a time such as 2026-01-31T12:00:00.5Z, or remove it");
        }
    }

    BadInputException wrong(String key, String remedy) {
        String value = node.has(key) ? " is " + node.get(key) : " is missing";
        return new BadInputException(file + ": " + key + value + "; " + remedy);
    }
}
