package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;

/** One peak of the preamble search, and what the demodulator made of it. It is used again. */
final class Reading {
    /** The peak's frame in the window. */
    int start;

    /** The peak's frequency error, in radians a frame. */
    double frequencyOffset;

    /** The clock errors over which the peak was sought. */
    ClockSpan span;

    Demodulator.Result result = Demodulator.Result.NO_PREAMBLE;

    /** The packet and its clocks' errors are valid if it was decoded. */
    Packet packet;

    double shiftPpm;
    double bitPpm;

    Reading(FramePlan plan, Timing timing, ClockSpan span) {
        this.span = span;
        packet = new Packet(plan, timing);
    }
}
