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
 * @param trust in the phases of the channels that the links come from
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
        Trust trust,
        String packet) {
    public Observation {
        links = List.copyOf(links);
    }

    /** Describes a packet as files and records store it, where unchecked phases count as uncalibrated. */
    public Observation(
            String receiver,
            double startSeconds,
            Instant time,
            String tag,
            String payload,
            double snrDb,
            List<Link> links,
            boolean calibrated,
            String packet) {
        this(receiver, startSeconds, time, tag, payload, snrDb, links, Trust.of(calibrated), packet);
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
        this(receiver, startSeconds, time, tag, payload, snrDb, links, Trust.of(calibrated), packetId(receiver, 0, 0));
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

    public boolean calibrated() {
        return trust == Trust.CALIBRATED;
    }

    public Observation withLinks(List<Link> others) {
        return new Observation(receiver, startSeconds, time, tag, payload, snrDb, others, trust, packet);
    }

    /** Returns the observation with those of the estimated links whose range and angle are finite. */
    public Observation measured(List<Link> estimates) {
        return withLinks(estimates.stream()
                .filter(link ->
                        Double.isFinite(link.rangeM() + link.angleRadians().orElse(0)))
                .toList());
    }

    /** Returns the same observation with its start read on another clock. */
    public Observation at(double seconds, Instant instant) {
        return new Observation(receiver, seconds, instant, tag, payload, snrDb, links, trust, packet);
    }

    public Observation withCalibrated(boolean other) {
        return withTrust(Trust.of(other));
    }

    public Observation withTrust(Trust other) {
        return new Observation(receiver, startSeconds, time, tag, payload, snrDb, links, other, packet);
    }

    /** Returns a copy that is cheap to keep, since likelihoods are most of an observation's size. */
    public Observation withoutLikelihoods() {
        Link[] light = new Link[links.size()];
        for (int i = 0; i < light.length; i++) {
            light[i] = links.get(i).withoutLikelihood();
        }
        return withLinks(List.of(light));
    }
}
