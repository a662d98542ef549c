package io.scatterloc.receiver.archive;

import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.result.Observation;
import org.jspecify.annotations.Nullable;

/**
 * What a record says of a packet, besides its responses.
 *
 * @param seen without links
 * @param startSample counted from the start of its run
 * @param openedAtSample the first sample since the radio was last opened; the channels' phases hold for that long
 * @param overlaps other decoded packets that overlap this one
 * @param phases those that the run took out, if it followed reference tags
 */
public record ArchivedPacket(
        Observation seen,
        double startSample,
        long openedAtSample,
        int overlaps,
        @Nullable Phases phases) {}
