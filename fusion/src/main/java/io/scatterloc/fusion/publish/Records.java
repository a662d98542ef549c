package io.scatterloc.fusion.publish;

import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Site;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Numbers a receiver's observations, and makes of each a record that Kafka will take. One thread makes them. */
final class Records {
    private final long origin = UUID.randomUUID().getLeastSignificantBits();
    private final AtomicLong shortened = new AtomicLong();

    private final boolean responses;
    private final Consumer<String> faults;
    private ObservationFormat format;
    private long sequence;

    Records(Site site, boolean responses, Consumer<String> faults) {
        format = new ObservationFormat(site);
        this.responses = responses;
        this.faults = faults;
    }

    /** A likelihood grows with the area and the square of the elements. What is too large keeps its ranges and angles. */
    byte[] next(Observation seen) {
        byte[] value = format.write(seen, origin, sequence, responses);
        if (value.length > ObservationFormat.MOST_BYTES) {
            shortened.incrementAndGet();
            faults.accept("Observations are too large for Kafka, and are sent without their likelihoods and responses,"
                    + " which the direct locator needs; use fewer transmitters or elements, or a smaller area");
            value = format.write(seen.withoutLikelihoods(), origin, sequence, false);
        }
        sequence++;
        return value;
    }

    /** The numbers go on, so that fusion sees no new sender. */
    void describe(Site site) {
        format = new ObservationFormat(site);
    }

    long shortened() {
        return shortened.get();
    }
}
