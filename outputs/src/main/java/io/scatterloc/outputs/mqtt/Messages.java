package io.scatterloc.outputs.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.ApiJson;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** The topics and payloads of positions and events. */
final class Messages {
    private final String topic;
    private final boolean tracks;
    private final String source;
    private final Map<String, String> tagNames;
    private final ApiJson api;

    Messages(MqttSettings settings, Services services, String source) {
        topic = settings.topic();
        tracks = settings.tracks();
        this.source = source;
        tagNames = services.tagNames();
        api = new ApiJson(services);
    }

    /** As an omlox Location object. */
    Message location(Position position) {
        Fix fix = tracks ? position.track() : position.fix();
        ObjectNode out = ApiJson.object();
        out.putObject("position")
                .put("type", "Point")
                .putArray("coordinates")
                .add(ApiJson.rounded(fix.position().x()))
                .add(ApiJson.rounded(fix.position().y()));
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
        properties.put("ambiguous", fix.ambiguous()).put("calibrated", position.calibrated());
        return new Message(topic + "/locations/" + level(position.tag()), out.toString(), false);
    }

    Message event(TagEvent event) {
        return new Message(
                topic + "/events/" + level(event.tag()), api.event(event).toString(), true);
    }

    /** A broker hangs up on a wildcard or a control character, and would do so at every retry. */
    private static String level(String tag) {
        return URLEncoder.encode(tag, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
