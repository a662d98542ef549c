package io.scatterloc.formats.site;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that span sections. Each runs whenever the values that it uses are valid, whatever else is wrong. */
final class SiteChecks {
    /** Paths may use this share of the unambiguous range. Later echoes would alias to before the direct path. */
    private static final double USABLE_SHARE_OF_RANGE = 0.5;

    private static final int LEAST_PACKETS_PER_TURN = 2;
    /** Transmitters that take turns are told apart by their pilots, whose {@link Pilots#likeness} must stay low. */
    private static final double MOST_LIKENESS = 0.5;

    private SiteChecks() {}

    static void check(Site site, Section root) {
        List<Value> transmitters = root.get("transmitters").items();
        List<Value> receivers = root.get("receivers").items();
        if (root.get("area").isValid()) {
            Heights.check(root.section("area"), transmitters);
            Heights.check(root.section("area"), receivers);
        }
        boolean signal = Stream.of("waveform", "tag", "clocks")
                        .allMatch(key -> root.get(key).isValid())
                && allValid(transmitters, "offset_hz")
                && allValid(transmitters, "pilots")
                && filesWereRead(site, transmitters)
                && allValid(transmitters, "turn_s");
        if (signal && allValid(transmitters, "pilot_root")) {
            checkTurns(site, transmitters);
        }
        if (signal && site.backscatterHz() <= 0) {
            root.section("tag").get("shift_hz").conflict("the lower sideband would lie below 0 Hz");
        }
        for (int i = 0; signal && i < receivers.size(); i++) {
            Value rate = receivers.get(i).section().get("sample_rate_hz");
            if (rate.isValid()) {
                checkSampling(site, site.receivers().get(i), rate);
            }
        }
        if (root.get("area").isValid()
                && root.section("waveform").get("spacing_hz").isValid()
                && allValid(transmitters, "position")
                && allValid(receivers, "position")) {
            checkRange(site, root.section("area").get("max"));
        }
    }

    private static boolean allValid(List<Value> entries, String key) {
        return entries.stream().allMatch(entry -> entry.section().get(key).isValid());
    }

    private static boolean filesWereRead(Site site, List<Value> entries) {
        return IntStream.range(0, entries.size())
                .noneMatch(i -> entries.get(i).section().get("file").isPresent()
                        && (site.transmitters().get(i).pilots().isEmpty()
                                || !entries.get(i).section().get("file").isValid()));
    }

    private static void checkTurns(Site site, List<Value> entries) {
        for (int i = 0; i < entries.size(); i++) {
            Transmitter one = site.transmitters().get(i);
            Pilots pilots = new Pilots(site.waveform(), one);
            Value turn = entries.get(i).section().get("turn_s");
            if (one.turnSeconds() > 0 && site.cycleSeconds(one) == one.turnSeconds()) {
                turn.conflict("no other transmitter with this offset_hz has a turn_s; give both one, or neither");
            } else if (one.turnSeconds() > 0
                    && one.turnSeconds()
                            < LEAST_PACKETS_PER_TURN
                                    * new PacketLayout(site.tag()).bits()
                                    * site.tag().bitSeconds()) {
                turn.conflict("a link is measured only from a packet that lies within one turn; make it at least "
                        + LEAST_PACKETS_PER_TURN + " packets long");
            }
            for (Transmitter other : site.transmitters().subList(0, i)) {
                Pilots others = new Pilots(site.waveform(), other);
                if (one.takesTurnsWith(other)
                        && Math.max(pilots.likeness(others), others.likeness(pilots)) > MOST_LIKENESS) {
                    turn.conflict("its pilots cannot be told from those of " + other.id()
                            + ", since they differ by little more than a delay; use another root or table");
                }
            }
        }
    }

    private static void checkSampling(Site site, Receiver receiver, Value rate) {
        try {
            SamplingPlan.of(site, receiver);
        } catch (BadInputException refusal) {
            rate.conflict("the signal cannot be received: " + refusal.getMessage());
        }
    }

    static boolean isWithinRange(Site site) {
        return excessM(site) <= usableM(site);
    }

    /** Returns the most by which a tag's path and delay can exceed the direct path. */
    private static double excessM(Site site) {
        double excessM = 0;
        for (Receiver receiver : site.receivers()) {
            for (Transmitter transmitter : site.transmitters()) {
                double pathM = site.area().longestPathM(transmitter.position(), receiver.position());
                excessM = Math.max(excessM, pathM - transmitter.position().distanceTo(receiver.position()));
            }
        }
        DoubleSummaryStatistics delaysM = site.tag().delays().lengthsM();
        return excessM + (delaysM.getMax() - delaysM.getMin());
    }

    private static double usableM(Site site) {
        return USABLE_SHARE_OF_RANGE * site.waveform().unambiguousRangeM();
    }

    private static void checkRange(Site site, Value corner) {
        DoubleSummaryStatistics delaysM = site.tag().delays().lengthsM();
        if (!isWithinRange(site)) {
            corner.conflict(String.format(
                    Locale.ROOT,
                    "a path by way of the area%s is up to %.0f m longer than the direct one, but tones this far apart"
                            + " allow %.0f m; shrink the area, lower waveform.spacing_hz, or check that all positions"
                            + " are in metres",
                    delaysM.getMax() > delaysM.getMin() ? ", with the spread of the tags' delays," : "",
                    excessM(site),
                    usableM(site)));
        }
    }
}
