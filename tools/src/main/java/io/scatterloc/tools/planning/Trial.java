package io.scatterloc.tools.planning;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Point;
import java.util.Optional;

/**
 * One packet from one place in one room, and what one locator made of it.
 *
 * @param snrDb for one tone, antenna and bit, at the receiver that hears the tag best
 * @param heard whether any receiver could decode it
 */
record Trial(int room, int cell, Point tag, double snrDb, boolean heard, Optional<Fix> fix) {
    /** A packet without a fix counts as this far off, as it does in the simulator's score. */
    static final double NO_FIX_M = 100;

    /** Returns the error in x and y. */
    double errorM() {
        return fix.map(found -> found.position().minus(tag))
                .map(off -> Math.hypot(off.x(), off.y()))
                .orElse(NO_FIX_M);
    }
}
