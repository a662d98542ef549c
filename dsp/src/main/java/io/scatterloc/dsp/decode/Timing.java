package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.air.PacketLayout;

/**
 * The decoder's lengths, in frames. The stream is searched one <i>hop</i> of start times at once, in a <i>window</i> that
 * holds the whole of any packet starting in that hop, with a margin at each end.
 *
 * @param largestTurn the largest frequency error of a tag, in radians a frame
 * @param shiftTurn the tag's frequency shift in the same unit; its chip rate is off by the same ratio as its shift
 */
record Timing(
        PacketLayout layout, double chipFrames, int packetFrames, int margin, double largestTurn, double shiftTurn) {
    static Timing of(FramePlan plan) {
        PacketLayout layout = new PacketLayout(plan.site().tag());
        double shiftTurn =
                2 * Math.PI * plan.site().tag().shiftHz() * plan.sampling().frameSeconds();
        double error = plan.site().clocks().tagPpm() * 1e-6;
        double chipFrames = plan.framesPerBit() / layout.lineCode().chipsPerBit();
        int packetFrames = (int) Math.ceil(layout.chips() * chipFrames * (1 + error));
        return new Timing(
                layout,
                chipFrames,
                packetFrames,
                (int) Math.ceil(plan.framesPerBit()) + 3,
                Math.abs(shiftTurn) * error,
                shiftTurn);
    }

    /** A multiple of 16, so that the search's kernels have no tails. */
    int hop() {
        return (packetFrames + 15) / 16 * 16;
    }

    int window() {
        return hop() + packetFrames + 2 * margin;
    }

    double preambleFrames() {
        return layout.preambleChips() * chipFrames;
    }

    /** The length of a chip for a tag with this frequency error. */
    double chipFrames(double turn) {
        return chipFrames / (1 + turn / shiftTurn);
    }
}
