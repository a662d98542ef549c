package io.scatterloc.usrp;

/** A {@link DeviceTime} that can be overwritten, so that the receive path allocates nothing. */
final class Stamp {
    private final double sampleRateHz;
    long fullSeconds;
    double fractionSeconds;

    Stamp(double sampleRateHz) {
        this.sampleRateHz = sampleRateHz;
    }

    void set(Stamp from, long samplesLater) {
        fullSeconds = from.fullSeconds;
        fractionSeconds = from.fractionSeconds + (double) samplesLater / sampleRateHz;
    }

    /** How many samples later the other stamp is. This has a fraction if the two lie on different grids. */
    double samplesTo(Stamp other) {
        return ((double) (other.fullSeconds - fullSeconds) + (other.fractionSeconds - fractionSeconds)) * sampleRateHz;
    }

    long wholeSamplesTo(Stamp other) {
        return Math.round(samplesTo(other));
    }
}
