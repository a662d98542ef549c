package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.SplittableRandom;

/** A kind of surroundings, from which each seed makes one of its own. */
public interface Design {
    /** What a scenario brings into its surroundings. Only a building has people. */
    record Contents(Site site, List<Scatterer> idleTags, int people) {
        public Contents {
            idleTags = List.copyOf(idleTags);
        }
    }

    Surroundings furnish(Contents contents, SplittableRandom random);
}
