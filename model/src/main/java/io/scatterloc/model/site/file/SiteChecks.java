package io.scatterloc.model.site.file;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Checks that span sections. Each runs whenever the values that it uses are valid, whatever else is wrong. */
final class SiteChecks {
    /** The rest is room for echoes, which would otherwise wrap round and arrive before the direct path. */
    private static final double USABLE_SHARE_OF_RANGE = 0.5;

    private SiteChecks() {}

    static void check(Site site, Section root) {
        List<Value> transmitters = root.get("transmitters").items();
        List<Value> receivers = root.get("receivers").items();
        if (root.get("area").isValid()) {
            Value tagHeight = root.section("area").get("tag_height_m");
            Heights.check(tagHeight, transmitters);
            Heights.check(tagHeight, receivers);
        }
        boolean signal = Stream.of("waveform", "tag", "clocks")
                        .allMatch(key -> root.get(key).isValid())
                && allValid(transmitters, "offset_hz");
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

    private static void checkSampling(Site site, Receiver receiver, Value rate) {
        try {
            SamplingPlan.of(site, receiver);
        } catch (BadInputException refusal) {
            rate.conflict("the signal cannot be received: " + refusal.getMessage());
        }
    }

    private static void checkRange(Site site, Value corner) {
        double excessM = 0;
        for (Receiver receiver : site.receivers()) {
            for (Transmitter transmitter : site.transmitters()) {
                double pathM = site.area().longestPathM(transmitter.position(), receiver.position());
                excessM = Math.max(excessM, pathM - transmitter.position().distanceTo(receiver.position()));
            }
        }
        double usableM = USABLE_SHARE_OF_RANGE * site.waveform().unambiguousRangeM();
        if (excessM > usableM) {
            corner.conflict(String.format(
                    Locale.ROOT,
                    "a path by way of the area is up to %.0f m longer than the direct one, but tones this far apart"
                            + " allow %.0f m; shrink the area, lower waveform.spacing_hz, or check that all positions"
                            + " are in metres",
                    excessM,
                    usableM));
        }
    }
}
