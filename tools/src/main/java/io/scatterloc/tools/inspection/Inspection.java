package io.scatterloc.tools.inspection;

import io.scatterloc.model.site.Site;
import io.scatterloc.tools.inspection.burst.Activity;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.diagnosis.Finding;
import io.scatterloc.tools.inspection.diagnosis.Placement;
import io.scatterloc.tools.inspection.diagnosis.Trial;
import io.scatterloc.tools.inspection.format.Reading;
import io.scatterloc.tools.inspection.spectrum.ChannelSpectrum;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that was measured, and what follows from it.
 *
 * @param given the user's site with its one receiver, if there is a valid one
 * @param fixed the site as the capture would have it
 * @param combs each with its transmitter in the fixed site
 * @param steps the site as given, and then after each correction, with what the receiver made of it
 * @param reading how the bursts' chips are shown as bits
 */
public record Inspection(
        String name,
        double seconds,
        double rateHz,
        List<String> warnings,
        @Nullable Site given,
        Site fixed,
        List<ChannelSpectrum> channels,
        List<Placement> combs,
        Activity activity,
        List<Burst> bursts,
        Reading reading,
        List<Step> steps,
        List<Finding> findings) {
    /** One site that was tried. */
    public record Step(String name, Trial trial) {}

    public Trial before() {
        return steps.get(0).trial();
    }

    public Trial after() {
        return steps.get(steps.size() - 1).trial();
    }
}
