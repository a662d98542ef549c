package io.scatterloc.fusion.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.fusion.wire.Unusable.Reason;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values on the positions, unlocated, events and motion topics: the API's JSON, with a version and a few more fields. */
public final class ResultFormat {
    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final ApiJson json;
    private final double heightM;

    public ResultFormat(Services services, Area area) {
        json = new ApiJson(services, area.solvesHeight());
        heightM = area.min().z();
    }

    public byte[] write(FusedPosition fused) {
        ObjectNode out =
                json.position(fused.position()).put("packet", fused.packet()).put("payload", fused.payload());
        putSnr(out, fused.snrDb());
        fused.receivers().forEach(out.putArray("rx")::add);
        fused.zones().forEach(out.putArray("zones")::add);
        out.put("late", fused.late()).put("partition", fused.partition());
        fused.offsets().forEach(out.putArray("offsets")::add);
        return bytes(out);
    }

    public byte[] write(TagEvent event) {
        return bytes(json.event(event));
    }

    public byte[] write(Unlocated packet) {
        ObjectNode out = ApiJson.object()
                .put("tag", packet.tag())
                .put("time", ApiJson.time(packet.time()))
                .put("payload", packet.payload());
        putSnr(out, packet.snrDb());
        return bytes(ApiJson.putValues(out, packet.values()));
    }

    public Unlocated readUnlocated(byte @Nullable [] value) throws Unusable {
        return read(
                value,
                in -> new Unlocated(
                        time(in),
                        tag(in),
                        in.path("payload").asText(),
                        in.path("snr_db").asDouble(Double.NaN),
                        ApiJson.values(in)));
    }

    public FusedPosition readPosition(byte @Nullable [] value) throws Unusable {
        return read(
                value,
                in -> new FusedPosition(
                        new Position(
                                time(in),
                                tag(in),
                                fix(in),
                                fix(in.required("track")),
                                in.path("calibrated").asBoolean(),
                                ApiJson.values(in)),
                        in.path("packet").asText(),
                        in.path("payload").asText(),
                        in.path("snr_db").asDouble(Double.NaN),
                        in.path("rx").valueStream().map(JsonNode::asText).toList(),
                        in.path("zones").valueStream().map(JsonNode::asText).toList(),
                        in.path("late").asBoolean(),
                        in.path("partition").asInt(),
                        in.path("offsets").valueStream().map(JsonNode::asLong).toList()));
    }

    public TagEvent readEvent(byte @Nullable [] value) throws Unusable {
        return read(
                value,
                in -> new TagEvent(
                        time(in),
                        tag(in),
                        TagEvent.Kind.valueOf(in.path("event").asText().toUpperCase(Locale.ROOT)),
                        Optional.ofNullable(in.path("zone").textValue()),
                        point(in)));
    }

    private static void putSnr(ObjectNode out, double snrDb) {
        if (Double.isFinite(snrDb)) {
            out.put("snr_db", ApiJson.rounded(snrDb));
        }
    }

    private static byte[] bytes(ObjectNode out) {
        return out.put("v", VERSION).toString().getBytes(StandardCharsets.UTF_8);
    }

    private static <T> T read(byte @Nullable [] value, Function<JsonNode, T> form) throws Unusable {
        try {
            JsonNode in = MAPPER.readTree(value == null ? new byte[0] : value);
            if (in.required("v").asInt() > VERSION) {
                throw new Unusable(
                        Reason.NEWER_FORMAT, "it has format " + in.get("v").asInt() + "; upgrade fuse");
            }
            return form.apply(in);
        } catch (IOException | IllegalArgumentException | DateTimeException e) {
            throw new Unusable(Reason.MALFORMED, "it is not the JSON that fuse writes");
        }
    }

    private static Instant time(JsonNode in) {
        return Instant.parse(in.path("time").asText());
    }

    private static String tag(JsonNode in) {
        String tag = in.path("tag").asText();
        if (tag.isEmpty() || tag.length() > 16 || !tag.chars().allMatch(c -> "0123456789abcdef".indexOf(c) >= 0)) {
            throw new IllegalArgumentException("not a tag");
        }
        return tag;
    }

    private Fix fix(JsonNode in) {
        return FixField.read(field -> {
            if (field.optional() && !in.has(field.key())) {
                return field.equals(FixField.Z) ? heightM : Double.NaN;
            }
            if (field.isFlag()) {
                return in.path(field.key()).asBoolean() ? 1 : 0;
            }
            return number(in, field.key());
        });
    }

    private Point point(JsonNode in) {
        return new Point(number(in, "x"), number(in, "y"), in.has("z") ? number(in, "z") : heightM);
    }

    private static double number(JsonNode in, String field) {
        if (!in.path(field).isNumber() || !(Math.abs(in.get(field).asDouble()) < 1e9)) {
            throw new IllegalArgumentException("not a number");
        }
        return in.get(field).asDouble();
    }
}
