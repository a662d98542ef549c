package io.scatterloc.dsp.decode;

import io.scatterloc.model.site.ClockTolerance;

/** Tallies the decoded packets whose clocks lie outside the site's tolerances. Read it on the decoder's thread. */
public final class ClockSurvey {
    /** A shift that settles and wanders is measured to about 1 ppm, so less than this excess may be noise. */
    private static final double SHIFT_MARGIN_PPM = 4;

    /** This is a fifth of a chip over 100 chips. Less does no harm, and a weak packet's rate is no more certain. */
    private static final double BIT_MARGIN_PPM = 2000;

    private final ClockTolerance tolerance;
    private final Excess shift = new Excess();
    private final Excess bitRate = new Excess();

    /** The packets that exceeded one tolerance. */
    public static final class Excess {
        private long packets;
        private double largestPpm;

        public long packets() {
            return packets;
        }

        /** The largest error among them, without its sign. */
        public double largestPpm() {
            return largestPpm;
        }

        private void note(double errorPpm, double limitPpm) {
            if (Math.abs(errorPpm) > limitPpm) {
                packets++;
                largestPpm = Math.max(largestPpm, Math.abs(errorPpm));
            }
        }
    }

    ClockSurvey(ClockTolerance tolerance) {
        this.tolerance = tolerance;
    }

    void note(double shiftPpm, double bitPpm) {
        shift.note(shiftPpm, tolerance.tagPpm() + SHIFT_MARGIN_PPM);
        bitRate.note(bitPpm, tolerance.bitPpm() + BIT_MARGIN_PPM);
    }

    long packetsOutside() {
        return shift.packets + bitRate.packets;
    }

    /** The packets outside {@code clocks.tag_ppm}. */
    public Excess shift() {
        return shift;
    }

    /** The packets outside {@code clocks.bit_ppm}. */
    public Excess bitRate() {
        return bitRate;
    }
}
