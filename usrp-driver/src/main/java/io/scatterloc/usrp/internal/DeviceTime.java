package io.scatterloc.usrp.internal;

/** A time on the radio's clock, split as UHD splits it: one double would lose single samples within a few years. */
public record DeviceTime(long fullSeconds, double fractionSeconds) {
    public DeviceTime plus(double seconds) {
        double sum = fractionSeconds + seconds;
        double whole = Math.floor(sum);
        return new DeviceTime(fullSeconds + (long) whole, sum - whole);
    }

    boolean isBefore(DeviceTime other) {
        return fullSeconds != other.fullSeconds
                ? fullSeconds < other.fullSeconds
                : fractionSeconds < other.fractionSeconds;
    }
}
