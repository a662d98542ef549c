package io.scatterloc.outputs.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The journal's records: a tag's whole state, an event, or the mark of a start or a clean stop. docs/api.md describes them. */
final class Records {
    static final String TAG = "tag";
    static final String EVENT = "event";
    static final String START = "start";
    static final String STOP = "stop";

    private Records() {}

    /** Opens a file, so that even one without tags states its version. */
    static ObjectNode start() {
        return ApiJson.object().put("type", START);
    }

    static ObjectNode stop() {
        return ApiJson.object().put("type", STOP);
    }

    static ObjectNode of(TagEvent event) {
        return put(ApiJson.object().put("type", EVENT).put("tag", event.tag()), event);
    }

    static ObjectNode of(KnownTag known) {
        ObjectNode out = ApiJson.object().put("type", TAG).put("tag", known.tag);
        out.put("time", String.valueOf(known.reception.time));
        if (known.payload != null) {
            out.put("payload", known.payload);
        }
        putIfKnown(out, "snr_db", known.reception.snrDb);
        putIfKnown(out, "interval_s", known.reception.intervalSeconds);
        Position position = known.position;
        if (position != null) {
            ObjectNode track = out.putObject("track")
                    .put("time", position.time().toString())
                    .put("calibrated", position.calibrated());
            ApiJson.put(track, FixField.Z, position.track());
            FixField.knownOf(position.track()).forEach(field -> ApiJson.put(track, field, position.track()));
            known.zones.forEach(track.putArray("zones")::add);
        }
        if (known.lastEvent != null) {
            put(out.putObject("last_event"), known.lastEvent);
            known.entered.forEach(out.put("appeared", known.appeared)
                    .put("moved", known.moved)
                    .putArray("entered")::add);
        }
        return out;
    }

    static TagEvent event(JsonNode in) {
        return event(in.required("tag").asText(), in);
    }

    static KnownTag tag(JsonNode in) {
        KnownTag known = new KnownTag(in.required("tag").asText());
        known.reception.time = time(in);
        known.reception.snrDb = in.path("snr_db").asDouble(Double.NaN);
        known.reception.intervalSeconds = in.path("interval_s").asDouble(Double.NaN);
        known.payload = in.path("payload").textValue();
        JsonNode track = in.path("track");
        if (track.isObject()) {
            Fix fix = FixField.read(field -> track.path(field.key()).asDouble(Double.NaN));
            known.position = new Position(
                    time(track), known.tag, fix, fix, track.path("calibrated").asBoolean());
            known.zones = texts(track.path("zones"));
        }
        if (in.has("last_event")) {
            known.lastEvent = event(known.tag, in.get("last_event"));
            known.appeared = in.path("appeared").asBoolean();
            known.moved = in.path("moved").asBoolean();
            known.entered.addAll(texts(in.path("entered")));
        }
        return known;
    }

    private static ObjectNode put(ObjectNode out, TagEvent event) {
        out.put("time", event.time().toString()).put("event", event.kind().label());
        event.zone().ifPresent(zone -> out.put("zone", zone));
        return ApiJson.put(out, event.position())
                .put("z", ApiJson.rounded(event.position().z()));
    }

    private static TagEvent event(String tag, JsonNode in) {
        return new TagEvent(
                time(in),
                tag,
                TagEvent.Kind.valueOf(in.required("event").asText().toUpperCase(Locale.ROOT)),
                Optional.ofNullable(in.path("zone").textValue()),
                new Point(
                        in.required("x").asDouble(),
                        in.required("y").asDouble(),
                        in.required("z").asDouble()));
    }

    private static void putIfKnown(ObjectNode out, String key, double value) {
        if (Double.isFinite(value)) {
            out.put(key, value);
        }
    }

    private static Instant time(JsonNode in) {
        return Instant.parse(in.required("time").asText());
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
