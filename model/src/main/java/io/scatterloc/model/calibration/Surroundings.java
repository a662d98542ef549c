package io.scatterloc.model.calibration;

import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a calibration has learned of the room and of the radios' mounting, beside the receiver's channels.
 *
 * @param axisOffsetDeg how far the array is turned anticlockwise from the axis in the site file
 * @param arrayStretch the share by which the array acts larger than it is, as in {@link ArrayTrim}
 * @param echoDecayM the mean excess path of the late echoes on one leg of a link
 * @param echoPowerDb the power of those echoes over that of the leg's direct path
 * @param weight the share of a fix's variance that is not the calibration's own; it is near 1 after many tags
 * @param good whether there were enough tags, in enough places, for the fit to be trusted
 */
public record Surroundings(
        double axisOffsetDeg,
        double arrayStretch,
        double echoDecayM,
        double echoPowerDb,
        double weight,
        boolean good,
        List<Carrier> carriers) {
    public Surroundings {
        carriers = List.copyOf(carriers);
    }

    public ArrayTrim trim() {
        return new ArrayTrim(Math.toRadians(axisOffsetDeg), arrayStretch);
    }

    /**
     * One transmitter's carrier as the array sees it, echoes and all. Later carriers are timed against it, which is
     * steadier than finding their leading edge anew.
     *
     * @param position where the site file had the transmitter
     * @param rangeBiasM by how much ranges from the carrier's leading edge read long, beyond the band delay
     * @param estimatorBiasM the same for the ranges of each of the paper's estimators, by its name
     * @param re the calibrated response at unit power, at {@code tone * elements + element}. It is shifted so that a
     *     tag on the baseline has no delay, which takes out {@code rangeBiasM}
     */
    public record Carrier(
            String transmitter,
            Point position,
            double rangeBiasM,
            Map<String, Double> estimatorBiasM,
            List<Double> re,
            List<Double> im) {
        public Carrier {
            estimatorBiasM = Collections.unmodifiableMap(new TreeMap<>(estimatorBiasM));
            re = List.copyOf(re);
            im = List.copyOf(im);
        }
    }
}
