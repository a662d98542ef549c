package io.scatterloc.dsp.estimate;

/** Stage-wise range-angle estimation: the earliest MUSIC peak over delay, then the angle of the tap at that delay. */
final class Srae implements ArrivalFinder {
    private final double threshold;
    private final float[] power;
    private final Lags covariance;

    Srae(double threshold, AngleGrid angles) {
        this.threshold = threshold;
        power = new float[2 * angles.size()];
        covariance = new Lags(angles.baselines().size());
    }

    @Override
    public boolean find(BandStatistics channel, DelaySpectrum spectrum, AngleGrid angles, Arrival arrival) {
        for (int delay = spectrum.next(spectrum.first(), threshold, true);
                delay <= spectrum.last();
                delay = spectrum.next(delay + 1, threshold, true)) {
            if (spectrum.isPeak(delay)) {
                arrival.delay = delay;
                arrival.angle = angleAt(delay, channel, angles);
                return true;
            }
        }
        return false;
    }

    /** The tap's covariance has rank one, so spatial MUSIC peaks exactly where the beam's power does. */
    private int angleAt(int delay, BandStatistics channel, AngleGrid angles) {
        channel.spatialCovariance(delay, angles.baselines(), covariance);
        angles.scan(covariance, power);
        int best = 0;
        for (int i = 1; i < angles.size(); i++) {
            if (power[i] > power[best]) {
                best = i;
            }
        }
        return best;
    }
}
