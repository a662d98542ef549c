package io.scatterloc.localization.locate;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Point;
import java.util.Optional;

/**
 * A fix, or the reason why there is none: exactly one of the two.
 *
 * @param guide where the tracker looks for the tag. It is the direct locator's fix, whatever the locator, unless the
 *     links have no likelihoods
 */
public record Outcome(Optional<Fix> fix, Optional<MissReason> miss, Optional<Fix> guide) {
    /** The fix is its own guide. */
    public Outcome(Optional<Fix> fix, Optional<MissReason> miss) {
        this(fix, miss, fix);
    }

    /** A fix that is not finite is a miss. */
    static Outcome of(Fix fix) {
        Point at = fix.position();
        return Double.isFinite(at.x() + at.y() + at.z() + fix.radius95M())
                ? new Outcome(Optional.of(fix), Optional.empty())
                : missed(MissReason.NO_SOLUTION);
    }

    /** Returns the same outcome with another guide, if it has a fix and that guide is finite. */
    Outcome guidedBy(Fix other) {
        return fix.isPresent() && of(other).fix.isPresent() ? new Outcome(fix, miss, Optional.of(other)) : this;
    }

    static Outcome missed(MissReason reason) {
        return new Outcome(Optional.empty(), Optional.of(reason));
    }
}
