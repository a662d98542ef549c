package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import java.util.Arrays;

/**
 * A view of a window without the transmitters that come or go in one packet. Such a one changes a tag's signature in mid-packet,
 * and a beamformer that leant on it during the preamble goes deaf; the others may still carry the whole packet.
 */
final class SteadyCombs {
    private final int transmitters;
    private final int width;
    private final int strideFrames;
    private final float[][] copies;

    SteadyCombs(FramePlan plan, Timing timing) {
        transmitters = plan.transmitters();
        width = plan.groupWidth();
        strideFrames = plan.sampling().framesPerStride();
        copies = new float[timing.window()][2 * width];
    }

    /** Points the window at copies of its frames, unless every transmitter is steady during a packet, or none is. */
    boolean restrict(Window window, FrameHistory history, long packetFirst, int packetFrames) {
        long first = Math.max(0, packetFirst);
        long end = Math.min(history.end(), packetFirst + packetFrames);
        int ever = 0;
        int always = -1;
        for (long frame = first - first % strideFrames; frame < end; frame += strideFrames) {
            ever |= history.stride(frame).lockedBits();
            always &= history.stride(frame).lockedBits();
        }
        int changing = always == 0 ? 0 : ever & ~always;
        if (changing != 0) {
            copy(window, changing);
        }
        return changing != 0;
    }

    /** Takes a bit for each transmitter that is left out. */
    private void copy(Window window, int changing) {
        int each = width / transmitters;
        for (int t = 0; t < window.length; t++) {
            System.arraycopy(window.rows[t], 0, copies[t], 0, 2 * width);
            for (int tx = 0; tx < transmitters; tx++) {
                if ((changing >> tx & 1) != 0) {
                    Arrays.fill(copies[t], tx * each, (tx + 1) * each, 0);
                    Arrays.fill(copies[t], width + tx * each, width + (tx + 1) * each, 0);
                }
            }
            window.rows[t] = copies[t];
        }
    }
}
