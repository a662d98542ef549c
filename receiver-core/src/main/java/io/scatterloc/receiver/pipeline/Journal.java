package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.result.Interval;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a pipeline records besides its reports.
 *
 * @param run goes into the packets' ids
 * @param intervals called by several stages, and must not block
 */
public record Journal(
        int run, Consumer<Interval> intervals, @Nullable PacketKeeper keeper) {
    public static final Journal NONE = new Journal(1, interval -> {}, null);
}
