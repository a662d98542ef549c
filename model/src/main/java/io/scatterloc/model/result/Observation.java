package io.scatterloc.model.result;

import java.time.Instant;
import java.util.List;

/**
 * One receiver's view of one packet.
 *
 * @param startSeconds the packet's start, in sample time since the stream began
 * @param time the same instant in UTC
 * @param snrDb for one tone, antenna and bit, averaged over the transmitters
 * @param links one for each transmitter that gave an estimate
 * @param calibrated whether the links come from channels whose calibration was in force
 */
public record Observation(
        String receiver,
        double startSeconds,
        Instant time,
        String tag,
        String payload,
        double snrDb,
        List<Link> links,
        boolean calibrated) {
    public Observation {
        links = List.copyOf(links);
    }

    /** For keeping: likelihoods are most of an observation's size. */
    public Observation withoutLikelihoods() {
        List<Link> plain = links.stream().map(Link::withoutLikelihood).toList();
        return new Observation(receiver, startSeconds, time, tag, payload, snrDb, plain, calibrated);
    }

    /** Without a calibration. */
    public Observation(
            String receiver,
            double startSeconds,
            Instant time,
            String tag,
            String payload,
            double snrDb,
            List<Link> links) {
        this(receiver, startSeconds, time, tag, payload, snrDb, links, false);
    }
}
