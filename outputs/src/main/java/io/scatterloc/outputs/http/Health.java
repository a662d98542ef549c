package io.scatterloc.outputs.http;

import java.util.Optional;

/** How a service is doing. Any thread may ask. */
public interface Health {
    /** Why the service needs a restart; empty while all its parts live. */
    Optional<String> whyDead();

    /** Why the service is not doing its job at this moment; empty while it is. */
    Optional<String> whyNotReady();
}
