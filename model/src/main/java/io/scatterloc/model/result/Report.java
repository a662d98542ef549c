package io.scatterloc.model.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that is known of one packet: what was measured, the position if that was enough to give one, and what followed.
 *
 * @param views one from each receiver that heard the packet. The first gives the packet its id
 * @param miss why the locator found no fix; empty if it found one, or was not asked
 * @param track the position filtered over the tag's past
 * @param pooled how many packets the fix comes from, if they are pooled; otherwise 0
 * @param zones the ids of the zones that the tag is in after this packet; empty without a fix
 * @param events those that this packet caused, in order
 * @param values of the payload's fields, by name
 */
public record Report(
        List<Observation> views,
        Optional<Fix> fix,
        Optional<MissReason> miss,
        Optional<Fix> track,
        int pooled,
        List<String> zones,
        List<TagEvent> events,
        Map<String, Double> values)
        implements Notice {
    public Report(
            List<Observation> views,
            Optional<Fix> fix,
            Optional<MissReason> miss,
            Optional<Fix> track,
            int pooled,
            List<String> zones,
            List<TagEvent> events) {
        this(views, fix, miss, track, pooled, zones, events, Map.of());
    }

    public Report(Observation observation, Optional<Fix> fix, Optional<Fix> track) {
        this(List.of(observation), fix, Optional.empty(), track, 0, List.of(), List.of());
    }

    public Report(Observation observation, Optional<Fix> fix) {
        this(observation, fix, Optional.empty());
    }

    /** The first view, calibrated only if all are. */
    public Observation observation() {
        Observation first = views.get(0);
        return views.size() == 1 ? first : first.withCalibrated(views.stream().allMatch(Observation::calibrated));
    }

    /** The packet's SNR at the receiver that heard it best. */
    public double bestSnrDb() {
        return views.stream().mapToDouble(Observation::snrDb).max().orElseThrow();
    }

    /** Empty without a fix. A fix that has no track stands in for it. */
    public Optional<Position> position() {
        Observation seen = observation();
        return fix.map(own -> new Position(seen.time(), seen.tag(), own, track.orElse(own), seen.calibrated(), values));
    }

    /** Returns a copy that is cheap to keep. */
    public Report withoutLikelihoods() {
        List<Observation> light = views.size() == 1
                ? List.of(views.get(0).withoutLikelihoods())
                : views.stream().map(Observation::withoutLikelihoods).toList();
        return new Report(light, fix, miss, track, pooled, zones, events, values);
    }

    public Report withZones(List<String> inside, List<TagEvent> caused) {
        return new Report(views, fix, miss, track, pooled, List.copyOf(inside), List.copyOf(caused), values);
    }

    public Report withValues(Map<String, Double> decoded) {
        return new Report(views, fix, miss, track, pooled, zones, events, decoded);
    }
}
