package io.scatterloc.receiver.monitor;

import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.Output;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Remembers when each tag was last heard, and logs its first sighting. */
public final class TagSightings implements Output {
    /** The name of the logger that has a line for every packet, at level DEBUG. */
    public static final String PACKET_LOG = "io.scatterloc.packets";

    static final double ACTIVE_SECONDS = 10;

    private static final Logger LOG = LoggerFactory.getLogger(TagSightings.class);
    private static final Logger PACKETS = LoggerFactory.getLogger(PACKET_LOG);
    private static final int MOST_TAGS = 100_000;

    /** The tag that has been silent longest comes first. */
    private final Map<String, Double> heardAtSeconds = new LinkedHashMap<>();

    @Override
    public void write(Report report) {
        Observation seen = report.observation();
        if (remember(seen)) {
            LOG.info("New tag {}", describe(report));
        }
        if (PACKETS.isDebugEnabled()) {
            PACKETS.debug("Packet from {}, payload {}", describe(report), seen.payload());
        }
    }

    synchronized int known() {
        return heardAtSeconds.size();
    }

    /** Tags heard in the last {@link #ACTIVE_SECONDS} of sample time. */
    synchronized long active(double nowSeconds) {
        return heardAtSeconds.values().stream()
                .filter(heard -> nowSeconds - heard <= ACTIVE_SECONDS)
                .count();
    }

    private synchronized boolean remember(Observation seen) {
        boolean first = heardAtSeconds.remove(seen.tag()) == null;
        heardAtSeconds.put(seen.tag(), seen.startSeconds());
        if (heardAtSeconds.size() > MOST_TAGS) {
            Iterator<String> oldest = heardAtSeconds.keySet().iterator();
            oldest.next();
            oldest.remove();
        }
        return first;
    }

    private static String describe(Report report) {
        Observation seen = report.observation();
        String place = report.fix()
                .map(fix -> String.format(
                        Locale.ROOT,
                        " at (%.2f, %.2f) m",
                        fix.position().x(),
                        fix.position().y()))
                .orElse(report.miss().isPresent() ? " without a position" : "");
        return String.format(
                Locale.ROOT, "%s%s, SNR %.1f dB, t = %.4f s", seen.tag(), place, seen.snrDb(), seen.startSeconds());
    }
}
