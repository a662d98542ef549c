package io.scatterloc.localization.locate;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Point;
import java.util.Optional;

/** A fix, or the reason why there is none: exactly one of the two. */
public record Outcome(Optional<Fix> fix, Optional<MissReason> miss) {
    /** A fix that is not finite is a miss. */
    static Outcome of(Fix fix) {
        Point at = fix.position();
        return Double.isFinite(at.x() + at.y() + at.z() + fix.radius95M())
                ? new Outcome(Optional.of(fix), Optional.empty())
                : missed(MissReason.NO_SOLUTION);
    }

    static Outcome missed(MissReason reason) {
        return new Outcome(Optional.empty(), Optional.of(reason));
    }
}
