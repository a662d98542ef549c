package io.scatterloc.usrp;

import static io.scatterloc.usrp.Streamer.SAMPLE_BYTES;

import com.sun.jna.Pointer;

/**
 * An unbroken run of samples that was received too early for the caller's buffer, and waits for the next one. Only a
 * fault or a pause puts samples here, so its copies and its allocation are off the steady path.
 */
final class HeldSamples {
    /** The time of the first sample held. */
    final Stamp start;

    private final int[][] channels;
    private int from;
    private int to;

    HeldSamples(int channelCount, double sampleRateHz) {
        start = new Stamp(sampleRateHz);
        channels = new int[channelCount][0];
    }

    int count() {
        return to - from;
    }

    /** Replaces what is held with samples of a planar buffer, from this offset on. */
    void take(long address, int capacitySamples, int offset, int count) {
        for (int channel = 0; channel < channels.length; channel++) {
            if (channels[channel].length < count) {
                channels[channel] = new int[count];
            }
            at(address, capacitySamples, channel, offset).read(0, channels[channel], 0, count);
        }
        from = 0;
        to = count;
    }

    /** Moves as many samples as fit into a planar buffer, from this offset on. Returns how many. */
    int give(long address, int capacitySamples, int offset) {
        int count = Math.min(count(), capacitySamples - offset);
        for (int channel = 0; channel < channels.length; channel++) {
            at(address, capacitySamples, channel, offset).write(0, channels[channel], from, count);
        }
        skip(count);
        return count;
    }

    /** Drops the first samples. A negative count takes back samples that were just given. */
    void skip(int count) {
        from += count;
        start.set(start, count);
    }

    void clear() {
        from = to;
    }

    private static Pointer at(long address, int capacitySamples, int channel, int sample) {
        return new Pointer(address + ((long) channel * capacitySamples + sample) * SAMPLE_BYTES);
    }
}
