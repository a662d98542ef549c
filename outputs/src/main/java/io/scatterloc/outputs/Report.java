package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import java.util.List;
import java.util.Optional;

/**
 * All that is known of one packet: what was measured, and the position if that was enough to give one.
 *
 * @param views one from each receiver that heard it. The first gives the packet its id
 * @param track the position filtered over the tag's past
 * @param pooled how many packets the fix comes from, if they are pooled; otherwise 0
 */
public record Report(List<Observation> views, Optional<Fix> fix, Optional<Fix> track, int pooled) implements Notice {
    public Report(Observation observation, Optional<Fix> fix, Optional<Fix> track, int pooled) {
        this(List.of(observation), fix, track, pooled);
    }

    public Report(Observation observation, Optional<Fix> fix, Optional<Fix> track) {
        this(observation, fix, track, 0);
    }

    public Report(Observation observation, Optional<Fix> fix) {
        this(observation, fix, Optional.empty());
    }

    /** The first view, calibrated only if all are. */
    public Observation observation() {
        Observation first = views.get(0);
        return views.size() == 1 ? first : first.withCalibrated(views.stream().allMatch(Observation::calibrated));
    }

    /** Empty without a fix. A fix that has no track stands in for it. */
    public Optional<Position> position() {
        Observation seen = observation();
        return fix.map(own -> new Position(seen.time(), seen.tag(), own, track.orElse(own), seen.calibrated()));
    }
}
