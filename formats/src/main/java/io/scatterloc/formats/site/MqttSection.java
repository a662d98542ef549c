package io.scatterloc.formats.site;

import io.scatterloc.model.service.MqttSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

final class MqttSection {
    private static final Pattern BROKER =
            Pattern.compile("mqtts?://(\\[[0-9a-fA-F:]{2,39}]|[A-Za-z0-9][A-Za-z0-9.-]{0,252})(:[1-9]\\d{0,4})?/?");
    private static final Pattern TOPIC = Pattern.compile("(?!\\$)[^/+#\\p{Cc}]{1,64}(/[^/+#\\p{Cc}]{1,64}){0,7}");

    private MqttSection() {}

    static Optional<MqttSettings> read(Value section, Path folder) {
        if (!section.isPresent()) {
            return Optional.empty();
        }
        Section in = section.section();
        URI broker = broker(in.get("broker"));
        MqttSettings mqtt = new MqttSettings(
                broker,
                in.get("topic").text(TOPIC, "write levels such as site/hall, without + or #", "scatterloc"),
                in.get("client_id").optionalName(),
                in.get("username").optionalName(),
                in.get("password_file").file(folder),
                in.get("ca_file").file(folder),
                in.get("cert_file").file(folder),
                in.get("key_file").file(folder),
                in.get("qos").integer(0, 1, 1),
                in.get("tracks").flag(false),
                in.get("queue").integer(1, 1_000_000, 10_000),
                in.get("source").optionalName(),
                in.get("retain").flag(true));
        if (in.get("cert_file").isPresent() != in.get("key_file").isPresent()) {
            in.get(in.get("cert_file").isPresent() ? "key_file" : "cert_file")
                    .reject("a client certificate needs both cert_file and key_file");
        }
        if (mqtt.passwordFile().isPresent() && !in.get("username").isPresent()) {
            in.get("username").reject("a password needs one");
        }
        if ((mqtt.caFile().isPresent() || mqtt.certFile().isPresent())
                && broker.getScheme().equals("mqtt")) {
            in.get("broker").reject("certificates need TLS; write mqtts://");
        }
        return Optional.of(mqtt);
    }

    static void write(MqttSettings mqtt, YamlWriter out) {
        out.put("broker", mqtt.broker().toString());
        out.put("topic", mqtt.topic());
        out.putIfPresent("client_id", mqtt.clientId());
        out.putIfPresent("username", mqtt.username());
        out.putIfPresent("password_file", mqtt.passwordFile());
        out.putIfPresent("ca_file", mqtt.caFile());
        out.putIfPresent("cert_file", mqtt.certFile());
        out.putIfPresent("key_file", mqtt.keyFile());
        out.put("qos", mqtt.qos());
        out.put("tracks", mqtt.tracks());
        out.put("queue", mqtt.queue());
        out.putIfPresent("source", mqtt.source());
        out.put("retain", mqtt.retain());
    }

    private static URI broker(Value value) {
        String remedy = "write mqtt://HOST:PORT, or mqtts:// for TLS; credentials go in username and password_file";
        String text = value.text(BROKER, remedy);
        URI given;
        try {
            given = new URI(text);
        } catch (URISyntaxException e) {
            given = URI.create("");
        }
        if (given.getHost() == null || given.getPort() > 65_535) {
            value.reject(remedy);
            return URI.create("mqtts://localhost:8883");
        }
        int usualPort = given.getScheme().equals("mqtts") ? 8883 : 1883;
        return URI.create(given.getScheme() + "://" + given.getHost() + ":"
                + (given.getPort() < 0 ? usualPort : given.getPort()));
    }
}
