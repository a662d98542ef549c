package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.CarrierHistory;
import io.scatterloc.dsp.calibration.CarrierHistory.Span;
import io.scatterloc.dsp.calibration.MoveCheck;
import io.scatterloc.dsp.calibration.Moved;
import io.scatterloc.dsp.calibration.Moved.Radio;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names a radio that was moved or turned, and has the calibration learned again. A new calibration does not correct the
 * site file, so the radio stays flagged until its carriers are as they were before the move. The loop's thread calls it.
 */
final class MoveWatch {
    private static final Logger LOG = LoggerFactory.getLogger(MoveWatch.class);

    private final Site site;
    private final Receiver receiver;
    private final Predicate<String> learnAgain;
    private final Supplier<Runnable> remember;
    private final CarrierHistory history;

    /** Each flagged radio has the check that named it, which still knows its old place. */
    private final Map<Radio, MoveCheck> flagged = new ConcurrentHashMap<>();

    /** It is null until a calibration is in force, and again while a new one is being learned. */
    private @Nullable MoveCheck check;

    /** Goes back to the calibration and the check from before the first flag. It is null while no radio is flagged. */
    private @Nullable Runnable undo;

    private volatile boolean stale;

    /**
     * Makes a watch that rests until it knows the carriers.
     *
     * @param learnAgain takes the reason, and returns false if the site does not learn
     * @param remember returns an action that goes back to the calibration that is now in force
     */
    MoveWatch(Site site, Receiver receiver, Predicate<String> learnAgain, Supplier<Runnable> remember) {
        this.remember = remember;
        this.site = site;
        this.receiver = receiver;
        this.learnAgain = learnAgain;
        history = new CarrierHistory(site, receiver);
    }

    /** Starts from a file's carriers, which show what was moved while the daemon was down. */
    void startFrom(Calibration stored) {
        MoveCheck first = new MoveCheck(site, receiver, stored);
        check = first.canJudge() ? first : null;
    }

    void opened() {
        history.clear();
    }

    /** Returns whether a radio is out of place, and no new calibration will follow. Any thread may ask. */
    boolean stale() {
        return stale;
    }

    void bind(Metrics metrics) {
        Stream.concat(
                        site.transmitters().stream().map(tx -> new Radio(tx.id(), false)),
                        Stream.of(new Radio(receiver.id(), true)))
                .forEach(radio -> metrics.gauge(
                        "calibration.moved",
                        "1 from when a radio is found moved or turned until it is back",
                        () -> flagged.containsKey(radio) ? 1 : 0,
                        "radio",
                        radio.id(),
                        "kind",
                        radio.array() ? "array" : "transmitter"));
    }

    /** Takes a packet that no calibration has touched, and the calibration in force if fixes count as calibrated. */
    void heard(PacketCfr raw, Optional<Calibration> calibration) {
        if (!history.add(raw)) {
            return;
        }
        if (check == null && calibration.isPresent()) {
            // A first fit may have had only a second of signal, which is too short for people's echoes to average out.
            history.latest().ifPresent(span -> {
                MoveCheck fresh = new MoveCheck(site, receiver, calibration.get());
                fresh.startFrom(span);
                check = fresh.canJudge() ? fresh : null;
            });
        }
        List<Span> spans = history.spans();
        List<Radio> back =
                flagged.keySet().stream().filter(radio -> isBack(radio, spans)).toList();
        if (check != null) {
            judge(check, spans, back);
        }
        for (Radio radio : back) {
            flagged.remove(radio);
            LOG.info("The carriers show {} back in its place", radio);
        }
        // The site may have too few tags to learn as good a calibration as the one that it had.
        if (undo != null && flagged.isEmpty()) {
            undo.run();
            undo = null;
        }
        stale = stale && !flagged.isEmpty();
    }

    private boolean isBack(Radio radio, List<Span> spans) {
        MoveCheck before = flagged.get(radio);
        return before != null && before.judge(spans).inPlace().contains(radio);
    }

    private void judge(MoveCheck current, List<Span> spans, List<Radio> back) {
        Moved verdict = current.judge(spans);
        if (verdict.radios().isEmpty()) {
            // A transmitter that was off at first is watched from when it is heard, if all else is as it was.
            if (flagged.isEmpty() && !verdict.inPlace().isEmpty() && current.isOutgrownBy(spans.get(0))) {
                current.startFrom(spans.get(0));
            }
            return;
        }
        if (stale && flagged.keySet().containsAll(verdict.radios())) {
            return;
        }
        if (undo == null) {
            Runnable calibration = remember.get();
            undo = () -> {
                calibration.run();
                check = current;
            };
        }
        for (Radio radio : verdict.radios()) {
            // A radio that was put back has also moved since the new calibration.
            if (!back.contains(radio) && flagged.putIfAbsent(radio, current) == null) {
                LOG.warn("{}", advice(radio));
            }
        }
        String names = verdict.radios().stream().map(Radio::toString).collect(Collectors.joining(" and "));
        if (learnAgain.test(names + " moved")) {
            check = null;
            history.clear();
        } else {
            stale = true;
            LOG.warn(
                    "Learning is off, so fixes are marked as uncalibrated until the radio is back; or calibrate again");
        }
    }

    static String advice(Radio radio) {
        return radio.array()
                ? "All carriers have changed since the calibration: " + radio + " was turned or moved, or something now"
                        + " stands close to it. Put it back, or correct its position and axis_deg in the site file;"
                        + " calibration makes up for a turn, but only partly for a wrong position"
                : "A carrier has changed since the calibration: " + radio + " was moved, or something now stands close"
                        + " to it. Put it back, or correct its position in the site file; calibration makes up only"
                        + " partly for a wrong position";
    }
}
