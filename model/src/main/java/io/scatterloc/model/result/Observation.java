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
 * @param packet the {@linkplain #packetId id} that joins this packet's lines and its record in an archive
 */
public record Observation(
        String receiver,
        double startSeconds,
        Instant time,
        String tag,
        String payload,
        double snrDb,
        List<Link> links,
        boolean calibrated,
        String packet) {
    public Observation {
        links = List.copyOf(links);
    }

    /** Describes a packet that belongs to no run. */
    public Observation(
            String receiver,
            double startSeconds,
            Instant time,
            String tag,
            String payload,
            double snrDb,
            List<Link> links,
            boolean calibrated) {
        this(receiver, startSeconds, time, tag, payload, snrDb, links, calibrated, packetId(receiver, 0, 0));
    }

    /** Describes a packet that belongs to no run, and was not calibrated. */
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

    /** Runs count from 1 in a data folder, and a receiver's packets from 1 in a run. */
    public static String packetId(String receiver, int run, long number) {
        return receiver + "-" + run + "-" + number;
    }

    public Observation withLinks(List<Link> others) {
        return new Observation(receiver, startSeconds, time, tag, payload, snrDb, others, calibrated, packet);
    }

    /** Returns the same observation with its start read on another clock. */
    public Observation at(double seconds, Instant instant) {
        return new Observation(receiver, seconds, instant, tag, payload, snrDb, links, calibrated, packet);
    }

    public Observation withCalibrated(boolean other) {
        return new Observation(receiver, startSeconds, time, tag, payload, snrDb, links, other, packet);
    }

    /** Returns a copy that is cheap to keep, since likelihoods are most of an observation's size. */
    public Observation withoutLikelihoods() {
        return withLinks(links.stream().map(Link::withoutLikelihood).toList());
    }
}
