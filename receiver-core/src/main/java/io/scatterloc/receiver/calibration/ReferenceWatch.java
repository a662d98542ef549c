package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.PhaseCheck;
import io.scatterloc.dsp.calibration.Sighting;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.receiver.pipeline.Correction;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the channels' phases from reference tags after each open of the radio, and then follows their drift. */
public final class ReferenceWatch {
    private static final Logger LOG = LoggerFactory.getLogger(ReferenceWatch.class);

    /** How long the first check waits for every tag. */
    private static final double FIRST_CHECK_SECONDS = 2;

    private static final double LATER_CHECK_SECONDS = 10;
    private static final long PATIENCE_NANOS = Duration.ofSeconds(5).toNanos();
    private static final double DRIFT_STEP_DEG = 10;

    private final Site site;
    private final Receiver receiver;
    private final Map<String, Point> references;
    private final Set<String> tags;
    private final LongSupplier openedAtSample;
    private final LiveCorrection correction;

    /** It is null while there is no calibration to check, or no reference tag to check it by. */
    private @Nullable PhaseCheck check;

    /** What has been warned of since the radio opened. */
    private final Set<String> warned = new HashSet<>();

    private long openSample = Long.MIN_VALUE;
    private long openNanos;
    private double firstSample = Double.NaN;
    private @Nullable Phases atOpen;
    private volatile List<Double> driftDeg;
    private volatile long checks;
    private volatile long failures;
    private volatile long checkedNanos;

    /** @param openedAtSample the first sample since the radio was last opened; negative until there is one */
    public ReferenceWatch(
            Site site,
            Receiver receiver,
            Calibration calibration,
            Map<String, Point> references,
            LongSupplier openedAtSample) {
        this(site, receiver, new LiveCorrection(site, references, openedAtSample), references, openedAtSample);
        correction.trust(calibration, false, LiveCorrection.UNCHECKED);
        follow(calibration);
    }

    /** Makes a watch that rests until it is given a calibration to {@link #follow}. */
    ReferenceWatch(
            Site site,
            Receiver receiver,
            LiveCorrection correction,
            Map<String, Point> references,
            LongSupplier openedAtSample) {
        this.site = site;
        this.receiver = receiver;
        this.correction = correction;
        this.references = references;
        this.openedAtSample = openedAtSample;
        tags = Set.copyOf(references.keySet());
        driftDeg = Collections.nCopies(2 * receiver.array().elements(), 0.0);
    }

    /** Checks the phases of this calibration, which has just been put in force, from now on. */
    void follow(Calibration calibration) {
        if (tags.isEmpty()) {
            return;
        }
        PhaseCheck fresh = new PhaseCheck(site, receiver, calibration);
        check = fresh;
        atOpen = null;
        correction.takeSightings();
        startOver();
        references.forEach((tag, place) -> {
            if (!fresh.knows(tag, place)) {
                warnOnce("The calibration did not see reference tag " + tag + " at its present place, so its echoes"
                        + " will bias the phases; calibrate again with it there");
            }
        });
    }

    /** Rests, because the calibration in force is no longer to be trusted. */
    void stop() {
        check = null;
    }

    /** Returns whether the reference tags have told the phases since the radio opened. */
    boolean found() {
        return atOpen != null;
    }

    public Correction correction() {
        return correction;
    }

    public boolean checked() {
        return correction.calibrated();
    }

    public void bind(Metrics metrics) {
        String help = "Checks of the channels' phases against the reference tags";
        metrics.counter("calibration.checks", help, () -> checks, "result", "agreed");
        metrics.counter("calibration.checks", help, () -> failures, "result", "disagreed");
        metrics.gauge(
                "calibration.age.seconds",
                "Time since the phases were last found",
                () -> checks == 0 ? Double.NaN : (System.nanoTime() - checkedNanos) * 1e-9);
        List<Integer> channels = channels();
        for (int i = 0; i < channels.size(); i++) {
            int index = i;
            metrics.gauge(
                    "calibration.drift.degrees",
                    "A channel's phase against its band's first, less what it was when the radio opened",
                    () -> driftDeg.get(index),
                    "channel",
                    channels.get(i).toString());
        }
    }

    /** One thread calls it now and then. */
    public void look(long nowNanos) {
        long opened = openedAtSample.getAsLong();
        if (opened != openSample) {
            openSample = opened;
            openNanos = nowNanos;
            atOpen = null;
            warned.clear();
            startOver();
        }
        PhaseCheck current = check;
        if (opened < 0 || current == null) {
            return;
        }
        double lastSample = Double.NaN;
        for (Sighting sighting : correction.takeSightings()) {
            if (sighting.startSample() >= opened) {
                current.add(sighting);
                lastSample = sighting.startSample();
                firstSample = Double.isNaN(firstSample) ? lastSample : firstSample;
            }
        }
        double seconds = (lastSample - firstSample) / receiver.sampleRateHz();
        if (atOpen == null
                ? seconds >= FIRST_CHECK_SECONDS || current.tagsHeard().equals(tags)
                : seconds >= LATER_CHECK_SECONDS) {
            conclude(current, nowNanos);
        }
        if (!checked() && nowNanos - openNanos > PATIENCE_NANOS) {
            warnOnce("The phases have not been checked since the radio opened, so fixes are marked as uncalibrated;"
                    + " see that the reference tags are sending");
        }
    }

    private void conclude(PhaseCheck current, long nowNanos) {
        Set<String> heard = current.tagsHeard();
        tags.stream()
                .filter(tag -> !heard.contains(tag))
                .forEach(tag -> warnOnce("Reference tag " + tag + " is not heard; check its battery and its id"));
        current.solve().ifPresentOrElse(result -> adopt(result, heard.size(), nowNanos), this::disagree);
        startOver();
    }

    private void adopt(PhaseCheck.Result result, int heard, long nowNanos) {
        correction.publish(result.phases(), openSample);
        checkedNanos = nowNanos;
        long checked = checks + 1; // This thread alone writes the counters.
        checks = checked;
        if (atOpen == null) {
            atOpen = result.phases();
            LOG.info("Found the channels' phases from {} of {} reference tags", heard, tags.size());
        }
        driftDeg = difference(result.phases(), atOpen);
        result.outvoted()
                .forEach(source -> warnOnce("The phases from " + source
                        + " disagree with the others' and are left out; it or something near it has moved"));
        for (int i = 0; i < driftDeg.size(); i++) {
            long steps = (long) (Math.abs(driftDeg.get(i)) / DRIFT_STEP_DEG);
            if (steps > 0) {
                warnOnce("Channel " + channels().get(i) + " has drifted by over " + Math.round(steps * DRIFT_STEP_DEG)
                        + " degrees since the radio opened; the calibration follows it");
            }
        }
    }

    private void disagree() {
        long failed = failures + 1;
        failures = failed;
        warnOnce("The reference tags or the carriers disagree about the phases, which are left as they were;"
                + " put back what has moved, or calibrate again");
    }

    private void startOver() {
        if (check != null) {
            check.clear();
        }
        firstSample = Double.NaN;
    }

    private void warnOnce(String message) {
        if (warned.add(message)) {
            LOG.warn(message);
        }
    }

    private List<Integer> channels() {
        return Stream.concat(receiver.carrierChannels().stream(), receiver.backscatterChannels().stream())
                .toList();
    }

    /** In the order of {@link #channels}. */
    private static List<Double> difference(Phases now, Phases then) {
        return Stream.concat(
                        difference(now.carrierDeg(), then.carrierDeg()),
                        difference(now.backscatterDeg(), then.backscatterDeg()))
                .toList();
    }

    private static Stream<Double> difference(List<Double> now, List<Double> then) {
        return IntStream.range(0, now.size()).mapToObj(m -> Math.IEEEremainder(now.get(m) - then.get(m), 360));
    }
}
