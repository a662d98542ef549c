package io.scatterloc.dsp.frontend;

/** The state of the transmitters and of the receiver's channels during one block. */
public final class SignalStatus {
    /** The level of a channel whose samples are all zero. */
    public static final double SILENT_DBFS = -200;

    final boolean[] locked;
    final double[] carrierSnr;
    final double[] clockPpm;
    final double[] meanSquare;
    final double[] clippedShare;
    int maskedTones;

    SignalStatus(FramePlan plan) {
        locked = new boolean[plan.transmitters()];
        carrierSnr = new double[locked.length];
        clockPpm = new double[locked.length];
        meanSquare = new double[plan.receiver().channelCount()];
        clippedShare = new double[meanSquare.length];
    }

    public boolean locked(int transmitter) {
        return locked[transmitter];
    }

    /** For one tone, antenna and bit; meaningful while locked. */
    public double carrierSnrDb(int transmitter) {
        return decibels(carrierSnr[transmitter]);
    }

    /** The transmitter's clock against the receiver's; meaningful while locked. */
    public double clockPpm(int transmitter) {
        return clockPpm[transmitter];
    }

    /** Power against that of a full-scale tone, for a channel numbered as in the stream. */
    public double levelDbfs(int channel) {
        return decibels(meanSquare[channel] / ((double) Short.MAX_VALUE * Short.MAX_VALUE));
    }

    /** The share of samples with I or Q at full scale. */
    public double clippedShare(int channel) {
        return clippedShare[channel];
    }

    /** Backscatter tones left out because of narrowband interference. */
    public int maskedTones() {
        return maskedTones;
    }

    private static double decibels(double ratio) {
        return Math.max(SILENT_DBFS, 10 * Math.log10(ratio));
    }
}
