package io.scatterloc.outputs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Positions and events as other systems get them, with the site file's names. Any thread may use it. */
public final class ApiJson {
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(0).toFormatter(Locale.ROOT);

    /** The second that was last written. Most times that follow lie in it too. */
    private static volatile Second latest = Second.of(0);

    private final Map<String, String> tagNames;
    private final Map<String, String> zoneNames;
    private final boolean heights;

    /** A whole second, and its text without the closing Z. */
    private record Second(long epochSecond, String text) {
        static Second of(long epochSecond) {
            String text = TIME.format(Instant.ofEpochSecond(epochSecond));
            return new Second(epochSecond, text.substring(0, text.length() - 1));
        }
    }

    /** Events carry a height where the site solves it. */
    public ApiJson(Services services, boolean heights) {
        this.heights = heights;
        tagNames = services.tagNames();
        zoneNames = services.zones().stream().collect(Collectors.toMap(Zone::id, Zone::name));
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** In UTC, to the microsecond. */
    public static String time(Instant time) {
        Second second = latest;
        if (second.epochSecond() != time.getEpochSecond()) {
            second = Second.of(time.getEpochSecond());
            latest = second;
        }
        // A leading 1 keeps the fraction's zeros, and then gives way to the point.
        StringBuilder text = new StringBuilder(32).append(second.text()).append(1_000_000 + time.getNano() / 1000);
        text.setCharAt(second.text().length(), '.');
        return text.append('Z').toString();
    }

    /** To three decimals: a millimetre. */
    public static double rounded(double value) {
        return Math.rint(value * 1000) / 1000 + 0.0;
    }

    public static ObjectNode put(ObjectNode out, Point at) {
        return out.put("x", rounded(at.x())).put("y", rounded(at.y()));
    }

    public static ObjectNode put(ObjectNode out, FixField field, Fix fix) {
        return field.isFlag()
                ? out.put(field.key(), field.isSet(fix))
                : out.put(field.key(), rounded(field.metres(fix)));
    }

    public ObjectNode position(Position position) {
        ObjectNode out = put(head(position.tag(), position.time()), position.fix());
        put(out.put("calibrated", position.calibrated()).putObject("track"), position.track());
        return putValues(out, position.values());
    }

    /** Adds the values of a payload's fields, if there are any. */
    public static ObjectNode putValues(ObjectNode out, Map<String, Double> values) {
        if (!values.isEmpty()) {
            ObjectNode fields = out.putObject("values");
            values.forEach((name, value) -> {
                if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
                    fields.put(name, value.longValue());
                } else {
                    fields.put(name, value);
                }
            });
        }
        return out;
    }

    /** Reads what {@link #putValues} wrote. */
    public static Map<String, Double> values(JsonNode in) {
        Map<String, Double> values = new LinkedHashMap<>();
        in.path("values").forEachEntry((name, value) -> {
            if (value.isNumber() && Double.isFinite(value.asDouble())) {
                values.put(name, value.asDouble());
            }
        });
        return values.isEmpty() ? Map.of() : Collections.unmodifiableMap(values);
    }

    public ObjectNode event(TagEvent event) {
        ObjectNode out =
                head(event.tag(), event.time()).put("event", event.kind().label());
        event.zone().ifPresent(zone -> out.put("zone", zone).put("zone_name", zoneNames.getOrDefault(zone, zone)));
        put(out, event.position());
        return heights ? out.put("z", rounded(event.position().z())) : out;
    }

    private ObjectNode head(String tag, Instant time) {
        ObjectNode out = object().put("tag", tag);
        String name = tagNames.get(tag);
        return (name == null ? out : out.put("name", name)).put("time", time(time));
    }

    private static ObjectNode put(ObjectNode out, Fix fix) {
        FixField.knownOf(fix).forEach(field -> put(out, field, fix));
        return out;
    }
}
