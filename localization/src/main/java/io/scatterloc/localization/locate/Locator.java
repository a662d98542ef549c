package io.scatterloc.localization.locate;

import io.scatterloc.localization.direct.DirectLocator;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.Optional;

/** Finds where a packet came from. One thread uses an instance, and a fix depends on its packet alone. */
public interface Locator {
    /** The locator that the site's settings choose. */
    static Locator of(Site site) {
        return switch (site.processing().locator().method()) {
            case DIRECT -> direct(site);
            default -> fromRangesAndAngles(site);
        };
    }

    private static Locator direct(Site site) {
        DirectLocator direct = new DirectLocator(site);
        return views -> direct.locate(views).map(Outcome::of).orElseGet(() -> Outcome.missed(whyNot(views)));
    }

    private static Locator fromRangesAndAngles(Site site) {
        SiteGeometry geometry = new SiteGeometry(site);
        // The printed locators take a line's cone for a level bearing, which says nothing of height.
        Region region = site.processing().asPublished()
                ? new Region(site.area().min(), site.area().max(), 2)
                : Region.of(site.area());
        Solver solver = new Solver(region, site.processing());
        DirectLocator posterior = new DirectLocator(site);
        return views -> {
            // The links' likelihoods know the room. The solver's own radius, from its residuals, serves where there are
            // none.
            Measurements measurements = geometry.measurements(views);
            Outcome picked = solver.solve(measurements);
            // The posterior may be sure of its lobe where the picked ranges and lobes, which gave the fix, are not.
            boolean rivalled = !measurements.beams().isEmpty()
                    && picked.fix().filter(Fix::ambiguous).isPresent();
            return picked.fix()
                    .flatMap(fix -> posterior.assess(views, fix.position()))
                    .map(both -> Outcome.of(
                                    rivalled || opposed(measurements, both.given(), both.own())
                                            ? ambiguous(both.given())
                                            : both.given())
                            .guidedBy(both.own()))
                    .orElse(picked);
        };
    }

    /**
     * Whether a fix lies outside the posterior's own radius and across an array from it. The picks have then taken the
     * end-fire twin or another lobe, which the whole likelihoods reject.
     */
    private static boolean opposed(Measurements measurements, Fix picked, Fix own) {
        return picked.position().distanceTo(own.position()) > own.radius95M()
                && measurements.beams().stream().anyMatch(beam -> {
                    Point one = picked.position().minus(beam.receiver());
                    Point other = own.position().minus(beam.receiver());
                    return one.x() * other.x() + one.y() * other.y() < 0;
                });
    }

    private static Fix ambiguous(Fix fix) {
        return new Fix(fix.position(), fix.radius95M(), true, fix.moving(), fix.height95M());
    }

    /** The direct locator needs the likelihood of one link with an angle, or of three without. */
    private static MissReason whyNot(List<Observation> views) {
        List<Link> links = views.stream()
                .flatMap(view -> view.links().stream())
                .filter(link -> link.likelihood().isPresent())
                .toList();
        if (links.isEmpty()) {
            return MissReason.NO_MEASUREMENTS;
        }
        boolean angle = links.stream().anyMatch(link -> link.angleRadians().isPresent());
        return angle || links.size() >= 3 ? MissReason.NO_SOLUTION : MissReason.TOO_FEW_MEASUREMENTS;
    }

    /**
     * A position, or the reason why the views give none. Only the algorithms as published can leave the area.
     *
     * @param views of one packet, one from each receiver that heard it
     */
    Outcome attempt(List<Observation> views);

    /** As {@link #attempt}, without the reason. */
    default Optional<Fix> locate(List<Observation> views) {
        return attempt(views).fix();
    }
}
