package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import java.util.Optional;

/** All that is known of one packet: what was measured, and the position if that was enough to give one. */
public record Report(Observation observation, Optional<Fix> fix) {}
