package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.calibration.Sighting;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.Correction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A calibration whose phases hold for one open of the radio. Workers leave each reference tag's latest sighting here, and
 * another thread answers with an immutable snapshot, so neither waits for the other.
 */
final class LiveCorrection implements Correction {
    private static final long UNCHECKED = Long.MIN_VALUE;

    private final Site site;
    private final Calibration calibration;
    private final LongSupplier openedAtSample;
    private final Map<String, Reference> references = new HashMap<>();
    private volatile Snapshot snapshot;

    private record Snapshot(Equaliser equaliser, Phases phases, long openedAtSample) {}

    private record Reference(Point place, AtomicReference<@Nullable Sighting> latest) {}

    /** @param openedAtSample the first sample since the radio was last opened */
    LiveCorrection(Site site, Calibration calibration, Map<String, Point> places, LongSupplier openedAtSample) {
        this.site = site;
        this.calibration = calibration;
        this.openedAtSample = openedAtSample;
        places.forEach((tag, place) -> references.put(tag, new Reference(place, new AtomicReference<>())));
        snapshot = new Snapshot(new Equaliser(site, calibration), calibration.phases(), UNCHECKED);
    }

    @Override
    public Applied apply(String tag, PacketCfr packet) {
        Snapshot now = snapshot;
        now.equaliser.apply(packet);
        Reference reference = references.get(tag);
        if (reference != null) {
            reference.latest.set(Sighting.of(site, tag, reference.place, packet, now.phases));
        }
        boolean checked =
                now.openedAtSample == openedAtSample.getAsLong() && packet.startSample() >= now.openedAtSample;
        return new Applied(checked, now.phases);
    }

    /** Those that have come since the last call. */
    List<Sighting> takeSightings() {
        return references.values().stream()
                .map(reference -> reference.latest.getAndSet(null))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Uses these phases from now on. They count as checked until the radio opens again. */
    void publish(Phases phases, long forOpenAtSample) {
        snapshot = new Snapshot(new Equaliser(site, calibration.withPhases(phases)), phases, forOpenAtSample);
    }

    boolean checked() {
        return snapshot.openedAtSample == openedAtSample.getAsLong();
    }
}
