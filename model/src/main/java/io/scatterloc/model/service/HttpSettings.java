package io.scatterloc.model.service;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Who may see the map and the API.
 *
 * @param hosts names that a Host header may have on loopback, besides loopback's own
 */
public record HttpSettings(Optional<Path> tokenFile, boolean allowUnauthenticated, List<String> hosts, int maxStreams) {
    public static final HttpSettings DEFAULT = new HttpSettings(Optional.empty(), false, List.of(), 16);

    public HttpSettings {
        hosts = List.copyOf(hosts);
    }
}
