package io.scatterloc.dsp.frontend;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.nio.IntBuffer;

/** Measures each channel's level and clipping on the first samples of a block. */
final class ChannelMeter {
    private static final int SAMPLES = 128;

    /** A little under full scale: a radio's decimation filters round off a clipped converter's flat tops. */
    private static final int CLIPPED_LSB = 32_700;

    private ChannelMeter() {}

    static void measure(SampleBlock block, SignalStatus status) {
        SampleBuffer buffer = block.buffer();
        IntBuffer words = buffer.words();
        int count = Math.min(SAMPLES, block.samples());
        int step = buffer.sampleStep();
        for (int channel = 0; channel < status.meanSquare.length && count > 0; channel++) {
            long sum = 0;
            int clipped = 0;
            int first = buffer.index(channel, 0);
            for (int n = 0; n < count; n++) {
                int word = words.get(first + n * step);
                int i = (short) word;
                int q = word >> 16;
                sum += (long) i * i + (long) q * q;
                clipped += Math.max(Math.abs(i), Math.abs(q)) >= CLIPPED_LSB ? 1 : 0;
            }
            status.meanSquare[channel] = (double) sum / count;
            status.clippedShare[channel] = (double) clipped / count;
        }
    }
}
