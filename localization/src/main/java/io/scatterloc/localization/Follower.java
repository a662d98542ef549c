package io.scatterloc.localization;

import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that depends on a tag's earlier packets: pooling, if the site asks for it, and tracking. One thread uses it. */
public final class Follower {
    private final @Nullable Pool pool;
    private final Tracker tracker;

    /**
     * Where a packet puts its tag.
     *
     * @param outcome the packet's own, or its pool's
     * @param pooled the packets in that pool; 0 without pooling
     */
    public record Result(Outcome outcome, Optional<Fix> track, int pooled) {}

    public Follower(Site site) {
        pool = site.processing().pool() > 1 ? new Pool(site) : null;
        tracker = new Tracker(site);
    }

    /**
     * Takes the next packet in order of time. The tracker weighs that packet's links alone, so it counts each once; a
     * pooled fix only tells it where to look if the packet has none of its own.
     *
     * @param views of one packet, one from each receiver that heard it
     * @param own what a {@link Locator} made of them
     */
    public Result next(List<Observation> views, Outcome own) {
        Pool.Pooled pooled = pool == null ? new Pool.Pooled(own, 0) : pool.add(views, own);
        Optional<Fix> track = own.fix().or(pooled.outcome()::fix).map(fix -> tracker.update(views, fix));
        return new Result(pooled.outcome(), track, pooled.packets());
    }
}
