package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.Optional;

/**
 * Locates a tag from its links' whole likelihoods, with no range or angle picked on the way. Their product over the area
 * is the posterior; mirror images and end-fire twins are simply other places in it. One thread uses an instance.
 */
public final class DirectLocator {
    /**
     * The echo model's own claim to be right counts as much as this much deficit, which is that of two packets with
     * four links each. With less, one lucky packet would be trusted too far.
     */
    private static final double PRIOR_DEFICIT = 6;

    private final PacketLikelihood likelihood;
    private final Posterior posterior;
    private final PosteriorSummary summary;
    private final int coordinates;

    /** Another method's position with the posterior's radius, and this locator's own fix. */
    public record Assessment(Fix given, Fix own) {}

    public DirectLocator(Site site) {
        likelihood = new PacketLikelihood(site);
        posterior = new Posterior(site, likelihood);
        summary = new PosteriorSummary(site.area(), posterior, likelihood);
        coordinates = site.area().solvesHeight() ? 3 : 2;
    }

    /** Returns nothing unless the views hold the likelihood of a link with an angle, or of three without. */
    public Optional<Fix> locate(List<Observation> views) {
        if (!weigh(views)) {
            return Optional.empty();
        }
        summary.load();
        return Optional.of(fixAt(summary.median()));
    }

    /** Gives another method's position the radius and the height's interval that hold 95% of the posterior, on the same condition. */
    public Optional<Assessment> assess(List<Observation> views, Point position) {
        return locate(views).map(own -> new Assessment(summary.fixAt(position, own.position()), own));
    }

    private boolean weigh(List<Observation> views) {
        likelihood.load(views);
        return likelihood.fixesAPlace() && posterior.weigh();
    }

    /**
     * If the echo model holds, the links' deficit is half a χ² with a degree of freedom for each measurement beyond the
     * coordinates. Links that disagree more than that are trusted so much less, as by the Birge ratio.
     */
    private Fix fixAt(Point position) {
        double expected = Math.max(0, likelihood.measurements() - coordinates) / 2.0;
        posterior.temper((PRIOR_DEFICIT + expected) / (PRIOR_DEFICIT + posterior.deficit()));
        summary.load();
        return summary.fixAt(position, position);
    }
}
