package io.scatterloc.localization.learning;

import io.scatterloc.model.calibration.SurveyedPlace;
import io.scatterloc.model.result.LinkLikelihood;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The links from one place at which a tag was heard.
 *
 * @param links by the transmitter's index in the site. Each has a baseline for every pair of elements, and its
 *     envelope's peak
 * @param surveyed where the tag is said to be, if anyone has measured it
 */
public record Spot(Map<Integer, LinkLikelihood> links, Optional<SurveyedPlace> surveyed) {
    /** Returns what is left while the channels' phases are unknown. */
    Spot envelope() {
        Map<Integer, LinkLikelihood> envelopes = new TreeMap<>();
        links.forEach((tx, link) -> envelopes.put(tx, link.envelope()));
        return new Spot(envelopes, surveyed);
    }
}
