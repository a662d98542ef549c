package io.scatterloc.receiver.monitor;

import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.SignalGauges;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns of tags and transmitters whose clocks lie outside the site's tolerances, and gives the value to set. It speaks
 * again only when a clock lies outside the value that it last gave, so a setting takes a handful of lines at most.
 */
final class ClockWatch {
    private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);

    /** The value to set leaves this much room, for temperature and for the tags that have not been heard yet. */
    private static final double HEADROOM = 1.15;

    /** One packet could have been measured badly. */
    private static final int LEAST_PACKETS = 3;

    /** A transmitter's clock is measured far more finely than this, even in the block in which it locks. */
    private static final double TRANSMITTER_MARGIN_PPM = 0.5;

    private final Site site;
    private final Counts counts;
    private final SignalGauges signal;
    private final Setting transmitters;
    private final Setting shifts;
    private final Setting bitRates;

    ClockWatch(Site site, Counts counts, SignalGauges signal) {
        this.site = site;
        this.counts = counts;
        this.signal = signal;
        ClockTolerance clocks = site.clocks();
        transmitters = new Setting("transmitter_ppm", clocks.transmitterPpm(), ClockTolerance.MOST_PPM);
        shifts = new Setting("tag_ppm", clocks.tagPpm(), ClockTolerance.MOST_PPM);
        bitRates = new Setting("bit_ppm", clocks.bitPpm(), ClockTolerance.MOST_BIT_PPM);
    }

    void look() {
        int worst = 0;
        for (int tx = 1; tx < site.transmitters().size(); tx++) {
            worst = transmitterPpm(tx) > transmitterPpm(worst) ? tx : worst;
        }
        if (transmitterPpm(worst) > site.clocks().transmitterPpm() + TRANSMITTER_MARGIN_PPM) {
            transmitters.exceeded(
                    "The clock of " + site.transmitters().get(worst).id() + " is",
                    transmitterPpm(worst),
                    "its links are weakened or lost");
        }
        if (counts.get(Count.OUTSIDE_TAG_PPM) >= LEAST_PACKETS) {
            shifts.exceeded(
                    "The tags' shifts are up to", (double) counts.get(Count.LARGEST_TAG_PPM), "packets are lost");
        }
        if (counts.get(Count.OUTSIDE_BIT_PPM) >= LEAST_PACKETS) {
            bitRates.exceeded(
                    "The tags' bit rates are up to", (double) counts.get(Count.LARGEST_BIT_PPM), "packets are lost");
        }
    }

    private double transmitterPpm(int transmitter) {
        return Math.abs(signal.carrier(transmitter).clockPpm());
    }

    /** One key of the site file's {@code clocks}. */
    private static final class Setting {
        private final String key;
        private final double valuePpm;
        private final double mostPpm;
        private double advisedPpm;

        Setting(String key, double valuePpm, double mostPpm) {
            this.key = key;
            this.valuePpm = valuePpm;
            this.mostPpm = mostPpm;
        }

        void exceeded(String subject, double errorPpm, String harm) {
            if (Math.min(errorPpm, mostPpm) <= advisedPpm) {
                return;
            }
            BigDecimal rounded =
                    BigDecimal.valueOf(Math.ceil(HEADROOM * errorPpm)).round(new MathContext(2, RoundingMode.UP));
            advisedPpm = Math.min(mostPpm, rounded.doubleValue());
            LOG.warn(String.format(
                    Locale.ROOT,
                    "%s %.0f ppm off, outside clocks.%s = %s, so %s; set clocks.%s: %.0f in the site file",
                    subject,
                    errorPpm,
                    key,
                    BigDecimal.valueOf(valuePpm).stripTrailingZeros().toPlainString(),
                    harm,
                    key,
                    advisedPpm));
        }
    }
}
