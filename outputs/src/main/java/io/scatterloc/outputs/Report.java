package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import java.util.Optional;

/**
 * All that is known of one packet: what was measured, and the position if that was enough to give one.
 *
 * @param track the position filtered over the tag's past
 * @param pooled how many packets the fix comes from, if they are pooled; otherwise 0
 */
public record Report(Observation observation, Optional<Fix> fix, Optional<Fix> track, int pooled) implements Notice {
    public Report(Observation observation, Optional<Fix> fix, Optional<Fix> track) {
        this(observation, fix, track, 0);
    }

    public Report(Observation observation, Optional<Fix> fix) {
        this(observation, fix, Optional.empty());
    }

    /** Empty without a fix. A fix that has no track stands in for it. */
    public Optional<Position> position() {
        return fix.map(own ->
                new Position(observation.time(), observation.tag(), own, track.orElse(own), observation.calibrated()));
    }
}
