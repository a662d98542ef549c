package io.scatterloc.dsp.estimate;

/** Stage-wise range-angle estimation: the earliest MUSIC peak over delay, then the angle of the tap at that delay. */
final class Srae implements ArrivalFinder {
    private final double threshold;
    private final double[] power;

    Srae(double threshold, int anglePoints) {
        this.threshold = threshold;
        power = new double[anglePoints];
    }

    @Override
    public boolean find(CoherentChannel channel, DelaySpectrum spectrum, AngleGrid angles, Arrival arrival) {
        for (int delay = spectrum.first(); delay <= spectrum.last(); delay++) {
            if (spectrum.reaches(delay, threshold) && spectrum.isPeak(delay)) {
                arrival.delay = delay;
                arrival.angle = angleAt(delay, channel, angles);
                return true;
            }
        }
        return false;
    }

    /** The tap's covariance has rank one, so spatial MUSIC peaks exactly where the beam's power does. */
    private int angleAt(int delay, CoherentChannel channel, AngleGrid angles) {
        angles.scan(channel.spatialCovariance(delay), power);
        int best = 0;
        for (int i = 1; i < angles.size(); i++) {
            if (power[i] > power[best]) {
                best = i;
            }
        }
        return best;
    }
}
