package io.scatterloc.fusion.wire;

import io.scatterloc.model.result.Position;
import java.util.List;

/**
 * A record of the positions topic.
 *
 * @param packet the id that the first of its receivers gave it
 * @param snrDb at the receiver that heard it best; NaN in the records of earlier releases
 * @param late whether a later packet of the tag had been located already, so that this one moved no track
 * @param partition of the observations topic, in which the {@code offsets} are those of the views
 */
public record FusedPosition(
        Position position,
        String packet,
        String payload,
        double snrDb,
        List<String> receivers,
        List<String> zones,
        boolean late,
        int partition,
        List<Long> offsets) {}
