package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.model.capture.SampleBlock;

/** An event of the sample ring. The feed writes the samples; the carrier stage and a channeliser, the frames. */
final class BlockSlot extends Slot {
    final SampleBlock samples;
    final FrameBlock frames;

    BlockSlot(SampleBlock samples, FrameBlock frames) {
        this.samples = samples;
        this.frames = frames;
    }
}
