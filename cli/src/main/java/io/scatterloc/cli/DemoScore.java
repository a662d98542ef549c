package io.scatterloc.cli;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.simulator.Score;
import io.scatterloc.simulator.Simulation;
import java.util.Optional;

/** One method's errors against the truth, kept apart for the packets before and after the receiver had learned. */
final class DemoScore {
    private final String method;
    private final Score before;
    private final Score after;

    DemoScore(Simulation simulation, Processing processing) {
        LocatorSettings.Method locator = processing.locator().method();
        method = locator.input() == LocatorSettings.Input.LIKELIHOODS
                ? locator.toString()
                : processing.estimator().method() + " + " + locator;
        before = new Score(simulation);
        after = new Score(simulation);
    }

    /** Returns the method's name in the words of its flags. */
    String method() {
        return method;
    }

    /** Takes a packet and its fix. The receiver's own mark decides whether it came after learning. */
    void add(Observation seen, Optional<Fix> found) {
        add(seen.calibrated() ? after : before, seen, found);
    }

    /** The share of packets decoded means nothing here, since each part sees only some of them. */
    Score.Summary summary(boolean learned, double untilSeconds) {
        return (learned ? after : before).summary(untilSeconds);
    }

    static void add(Score score, Observation seen, Optional<Fix> found) {
        score.packet(seen.startSeconds(), seen.tag(), seen.payload());
        found.ifPresent(fix -> score.fix(seen.startSeconds(), seen.tag(), fix));
    }
}
