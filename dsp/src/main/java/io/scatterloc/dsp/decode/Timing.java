package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.ClockTolerance;

/**
 * The decoder's lengths, in frames. The stream is searched one <i>hop</i> of start times at once, in a <i>window</i> that
 * holds the whole of any packet starting in that hop, with a margin at each end. Frequencies are in radians a frame.
 *
 * @param chipFrames the nominal length of a chip
 * @param packetFrames the length of a packet whose bit clock is as slow as any that can be read
 * @param shiftFrequency the tags' frequency shift
 */
record Timing(
        PacketLayout layout,
        double frameSeconds,
        double chipFrames,
        int packetFrames,
        int margin,
        double shiftFrequency) {
    static Timing of(FramePlan plan) {
        PacketLayout layout = new PacketLayout(plan.site().tag());
        double frameSeconds = plan.sampling().frameSeconds();
        double chipFrames = plan.framesPerBit() / layout.lineCode().chipsPerBit();
        double slowest = 1 - (ClockTolerance.MOST_BIT_PPM + ClockTolerance.MOST_PPM) * 1e-6;
        return new Timing(
                layout,
                frameSeconds,
                chipFrames,
                (int) Math.ceil(layout.chips() * chipFrames / slowest),
                (int) Math.ceil(plan.framesPerBit()) + 3,
                2 * Math.PI * plan.site().tag().shiftHz() * frameSeconds);
    }

    /** A multiple of 16, so that the search's kernels have no tails. */
    int hop() {
        return (packetFrames + 15) / 16 * 16;
    }

    /** Likewise whole vectors. */
    int window() {
        return Rows.wholeVectors(hop() + packetFrames + 2 * margin);
    }

    double preambleFrames() {
        return layout.preambleChips() * chipFrames;
    }

    /** The frequency offset of a tag whose oscillator is off by this many parts per million. */
    double offsetOf(double ppm) {
        return Math.abs(shiftFrequency) * ppm * 1e-6;
    }

    /**
     * The length of a chip. The bit rate shares the relative error of the shift, and has {@code rateError} on top of it.
     */
    double chipFrames(double frequencyOffset, double rateError) {
        return chipFrames / (1 + frequencyOffset / shiftFrequency + rateError);
    }
}
