package io.scatterloc.usrp;

/** A time on the radio's clock, split as UHD splits it: one double would lose single samples within a few years. */
record DeviceTime(long fullSeconds, double fractionSeconds) {
    DeviceTime plus(double seconds) {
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
