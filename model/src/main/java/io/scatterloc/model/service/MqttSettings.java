package io.scatterloc.model.service;

import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where positions and events are published.
 *
 * @param broker {@code mqtt://} or {@code mqtts://}, with a port and no credentials
 * @param topic the levels that every topic starts with
 * @param clientId empty for one that is made up at each start
 * @param caFile PEM certificates to trust, in place of the JVM's
 * @param certFile a PEM client certificate, whose PKCS #8 key is in {@code keyFile}
 * @param tracks whether a location is the tag's track, as opposed to the packet's own fix
 * @param queue messages that may wait for the broker
 * @param source what a location names as its origin, in place of the service's own name
 * @param retain whether the broker is given each tag's state to keep for later subscribers
 */
public record MqttSettings(
        URI broker,
        String topic,
        Optional<String> clientId,
        Optional<String> username,
        Optional<Path> passwordFile,
        Optional<Path> caFile,
        Optional<Path> certFile,
        Optional<Path> keyFile,
        int qos,
        boolean tracks,
        int queue,
        Optional<String> source,
        boolean retain) {}
