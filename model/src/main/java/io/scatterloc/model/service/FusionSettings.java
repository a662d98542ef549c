package io.scatterloc.model.service;

import java.time.Duration;
import java.util.Optional;

/**
 * How several receivers' views of a packet are joined.
 *
 * @param maxSkew how far two receivers' clocks may be apart
 * @param maxWait how long a packet waits for a receiver on another host
 */
public record FusionSettings(Duration maxSkew, Duration maxWait, Optional<KafkaSettings> kafka) {
    public static final FusionSettings DEFAULT =
            new FusionSettings(Duration.ofMillis(50), Duration.ofMillis(500), Optional.empty());
}
