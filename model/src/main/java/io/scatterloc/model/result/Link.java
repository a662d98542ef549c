package io.scatterloc.model.result;

import io.scatterloc.model.site.ArrayTrim;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What one packet says about the path from one transmitter, by way of the tag, to one receiver.
 *
 * @param rangeM length of that whole path
 * @param angleRadians θ off the array's broadside; empty with a single element
 * @param snrDb for one tone, antenna and bit
 * @param likelihood of every range and angle; absent if the waveform has too many tones, or the link was stored without it
 * @param response the channel response, which the map draws
 * @param carrier the carrier's response during the packet, with the same delay taken out. It shows the transmitter's
 *     timing and phase, which must be taken out before two packets' responses can tell whether the tag has moved
 * @param trim what the calibration found of the array. The angle and the likelihood are as the array saw them
 * @param fitHash changes with each new fit of the calibration, which alters the responses as a move would; 0 without one
 * @param lobes the directions that fit the link, strongest first until a fix has chosen one. There are none for an evenly spaced line, whose angle says it all
 */
public record Link(
        String transmitter,
        double rangeM,
        OptionalDouble angleRadians,
        double snrDb,
        Optional<LinkLikelihood> likelihood,
        Optional<LinkResponse> response,
        Optional<LinkResponse> carrier,
        ArrayTrim trim,
        int fitHash,
        List<Lobe> lobes) {
    public Link {
        lobes = List.copyOf(lobes);
    }

    /** Describes a link without lobes. */
    public Link(
            String transmitter,
            double rangeM,
            OptionalDouble angleRadians,
            double snrDb,
            Optional<LinkLikelihood> likelihood,
            Optional<LinkResponse> response,
            Optional<LinkResponse> carrier,
            ArrayTrim trim,
            int fitHash) {
        this(transmitter, rangeM, angleRadians, snrDb, likelihood, response, carrier, trim, fitHash, List.of());
    }

    /** Describes a link without its carrier. */
    public Link(
            String transmitter,
            double rangeM,
            OptionalDouble angleRadians,
            double snrDb,
            Optional<LinkLikelihood> likelihood,
            Optional<LinkResponse> response,
            ArrayTrim trim) {
        this(transmitter, rangeM, angleRadians, snrDb, likelihood, response, Optional.empty(), trim, 0);
    }

    public Link(String transmitter, double rangeM, OptionalDouble angleRadians, double snrDb) {
        this(transmitter, rangeM, angleRadians, snrDb, Optional.empty(), Optional.empty(), ArrayTrim.NONE);
    }

    /** Returns the same link with another range and angle. */
    public Link reading(double otherM, OptionalDouble otherRadians) {
        return new Link(transmitter, otherM, otherRadians, snrDb, likelihood, response, carrier, trim, fitHash, lobes);
    }

    public Link withLobes(List<Lobe> others) {
        return new Link(transmitter, rangeM, angleRadians, snrDb, likelihood, response, carrier, trim, fitHash, others);
    }

    public Link withLikelihood(Optional<LinkLikelihood> other) {
        return new Link(transmitter, rangeM, angleRadians, snrDb, other, response, carrier, trim, fitHash, lobes);
    }

    public Link withoutLikelihood() {
        return withLikelihood(Optional.empty());
    }

    /** Returns the same link with neither its response nor its carrier's. */
    public Link withoutResponse() {
        return new Link(
                transmitter,
                rangeM,
                angleRadians,
                snrDb,
                likelihood,
                Optional.empty(),
                Optional.empty(),
                trim,
                0,
                lobes);
    }
}
