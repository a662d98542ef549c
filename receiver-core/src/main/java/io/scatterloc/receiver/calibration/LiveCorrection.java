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
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The calibration in force, which starts as none. Workers leave each reference tag's latest sighting here, and one other
 * thread answers with an immutable snapshot, so neither waits for the other.
 */
final class LiveCorrection implements Correction {
    /** No open of the radio starts at this sample. */
    static final long UNCHECKED = Long.MIN_VALUE;

    private final Site site;
    private final LongSupplier openedAtSample;
    private final Map<String, Reference> references = new HashMap<>();
    private volatile @Nullable Snapshot snapshot;

    /** Packets of the open that starts at {@code openedAtSample} are marked with {@code within}. */
    private record Snapshot(
            Calibration calibration, Equaliser equaliser, long openedAtSample, Applied within, Applied otherwise) {}

    private record Reference(Point place, AtomicReference<@Nullable Sighting> latest) {}

    /** @param openedAtSample the first sample since the radio was last opened */
    LiveCorrection(Site site, Map<String, Point> places, LongSupplier openedAtSample) {
        this.site = site;
        this.openedAtSample = openedAtSample;
        places.forEach((tag, place) -> references.put(tag, new Reference(place, new AtomicReference<>())));
    }

    @Override
    public Applied apply(String tag, PacketCfr packet) {
        Snapshot now = snapshot;
        if (now == null) {
            return Applied.UNTRUSTED;
        }
        now.equaliser.apply(packet);
        Reference reference = references.get(tag);
        if (reference != null) {
            reference.latest.set(Sighting.of(site, tag, reference.place, packet, now.calibration.phases()));
        }
        boolean within = now.openedAtSample == openedAtSample.getAsLong() && packet.startSample() >= now.openedAtSample;
        return within ? now.within : now.otherwise;
    }

    /** Those that have come since the last call. */
    List<Sighting> takeSightings() {
        return references.values().stream()
                .map(reference -> reference.latest.getAndSet(null))
                .filter(Objects::nonNull)
                .toList();
    }

    /**
     * Applies a calibration whose phases hold for one open of the radio. The fixes of any other open await a check.
     *
     * @param learned whether the run learned it, so that no file of the user's has it
     */
    void trust(Calibration calibration, boolean learned, long forOpenAtSample) {
        publish(calibration, learned ? calibration : null, forOpenAtSample);
    }

    /** Applies a calibration whose phases nothing will check, and gives every packet the same mark. */
    void assume(Calibration calibration, boolean learned, boolean calibrated) {
        Applied mark = new Applied(calibrated, null, learned ? calibration : null);
        snapshot = new Snapshot(calibration, new Equaliser(site, calibration), UNCHECKED, mark, mark);
    }

    /** Uses these phases from now on. They count as checked until the radio opens again. */
    void publish(Phases phases, long forOpenAtSample) {
        Snapshot now = Objects.requireNonNull(snapshot);
        publish(now.calibration.withPhases(phases), now.within.learned(), forOpenAtSample);
    }

    private void publish(Calibration calibration, @Nullable Calibration learned, long forOpenAtSample) {
        snapshot = new Snapshot(
                calibration,
                new Equaliser(site, calibration),
                forOpenAtSample,
                new Applied(true, calibration.phases(), learned),
                new Applied(false, calibration.phases(), learned));
    }

    /** Goes on from another site's state, with the same mark on its packets. */
    void takeOver(LiveCorrection before) {
        Snapshot then = before.snapshot;
        if (then != null) {
            snapshot = new Snapshot(
                    then.calibration,
                    new Equaliser(site, then.calibration),
                    then.openedAtSample,
                    then.within,
                    then.otherwise);
        }
    }

    /** Returns an action that puts the present state back. Its phases still count only for the open that they were found in. */
    Runnable remember() {
        Snapshot then = snapshot;
        return () -> snapshot = then;
    }

    /** Returns what is being applied, with its present phases. */
    Optional<Calibration> inForce() {
        return Optional.ofNullable(snapshot).map(Snapshot::calibration);
    }

    /** Returns whether new packets are marked as calibrated. */
    boolean calibrated() {
        Snapshot now = snapshot;
        return now != null
                && (now.openedAtSample == openedAtSample.getAsLong() ? now.within : now.otherwise).calibrated();
    }
}
