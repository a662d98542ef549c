package io.scatterloc.outputs.mqtt;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** The topics and payloads of positions and events. */
final class Messages {
    private static final List<FixField> AXES = List.of(FixField.X, FixField.Y, FixField.Z);

    private final String topic;
    private final boolean tracks;
    private final boolean retains;
    private final String source;
    private final Map<String, String> tagNames;
    private final ApiJson api;

    Messages(MqttSettings settings, Services services, boolean heights, String source) {
        topic = settings.topic();
        tracks = settings.tracks();
        retains = settings.retain();
        this.source = settings.source().orElse(source);
        tagNames = services.tagNames();
        api = new ApiJson(services, heights);
    }

    /** Writes an omlox Location object. Fields that omlox has no place for go into its properties. */
    Message location(Position position) {
        Fix fix = tracks ? position.track() : position.fix();
        ObjectNode out = ApiJson.object();
        List<FixField> fields = FixField.knownOf(fix);
        ArrayNode coordinates = out.putObject("position").put("type", "Point").putArray("coordinates");
        fields.stream().filter(AXES::contains).forEach(axis -> coordinates.add(ApiJson.rounded(axis.metres(fix))));
        out.put("source", source)
                .put("provider_type", "rfid")
                .put("provider_id", position.tag())
                .put("timestamp_generated", ApiJson.time(position.time()))
                .put("crs", "local")
                .put("accuracy", ApiJson.rounded(fix.radius95M()));
        ObjectNode properties = out.putObject("properties");
        String name = tagNames.get(position.tag());
        if (name != null) {
            properties.put("name", name);
        }
        fields.stream()
                .filter(field -> !AXES.contains(field) && !field.equals(FixField.RADIUS))
                .forEach(field -> ApiJson.put(properties, field, fix));
        // Only the track knows of motion, but it holds for the tag whichever position is published.
        position.track().moving().ifPresent(moving -> properties.put(FixField.MOVING.key(), moving));
        properties.put("calibrated", position.calibrated());
        ApiJson.putValues(properties, position.values());
        return new Message(topic + "/locations/" + level(position.tag()), out.toString(), Message.Kind.POSITION);
    }

    Message event(TagEvent event) {
        String branch = event.kind().isMotion() ? "/motion/" : "/events/";
        return new Message(topic + branch + level(event.tag()), api.event(event).toString(), Message.Kind.EVENT);
    }

    boolean retains() {
        return retains;
    }

    String stateTopic(String tag) {
        return topic + "/state/" + level(tag);
    }

    /** Escapes a topic level. A broker disconnects on a wildcard or a control character, at every retry. */
    private static String level(String tag) {
        return URLEncoder.encode(tag, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
