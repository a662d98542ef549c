package io.scatterloc.model.result;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What one packet says about the path from one transmitter, by way of the tag, to one receiver.
 *
 * @param rangeM length of that whole path
 * @param angleRadians θ off the array's broadside; empty with a single element
 * @param snrDb for one tone, antenna and bit
 * @param likelihood of every range and angle; present only for a locator that takes likelihoods
 * @param response the channel response, which the map draws
 */
public record Link(
        String transmitter,
        double rangeM,
        OptionalDouble angleRadians,
        double snrDb,
        Optional<LinkLikelihood> likelihood,
        Optional<LinkResponse> response) {
    public Link(String transmitter, double rangeM, OptionalDouble angleRadians, double snrDb) {
        this(transmitter, rangeM, angleRadians, snrDb, Optional.empty(), Optional.empty());
    }

    public Link withoutLikelihood() {
        return new Link(transmitter, rangeM, angleRadians, snrDb, Optional.empty(), response);
    }
}
