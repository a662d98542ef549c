package io.scatterloc.model.site;

/**
 * The largest clock errors that the receiver searches over, in parts per million.
 *
 * @param tagPpm the error of the oscillator that makes a tag's shift, which its bit rate shares
 * @param bitPpm the further error of the bit rate of a tag whose bits have a clock of their own
 */
public record ClockTolerance(double transmitterPpm, double tagPpm, double bitPpm) {
    public static final ClockTolerance DEFAULT = new ClockTolerance(10, 20, 0);

    /** The widest tolerance of a transmitter or a tag's shift: twice that of a cheap crystal oscillator. */
    public static final double MOST_PPM = 200;

    /** A microcontroller's RC clock is within 2%, and this limit leaves a margin above that. */
    public static final double MOST_BIT_PPM = 30_000;

    public ClockTolerance withTransmitterPpm(double other) {
        return new ClockTolerance(other, tagPpm, bitPpm);
    }

    public ClockTolerance withTagPpm(double other) {
        return new ClockTolerance(transmitterPpm, other, bitPpm);
    }

    public ClockTolerance withBitPpm(double other) {
        return new ClockTolerance(transmitterPpm, tagPpm, other);
    }
}
