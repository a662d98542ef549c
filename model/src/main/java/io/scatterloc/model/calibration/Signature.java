package io.scatterloc.model.calibration;

import io.scatterloc.model.site.Point;
import java.util.List;

/**
 * How a source looks across a calibrated array, echoes and all: the mean over tones of H[m] · conj(H[m′]) at unit power,
 * for (m, m′) = (1, 0), (2, 0), (2, 1) and so on. A transmitter's timing and a tag's phase cancel in it.
 *
 * @param source a tag, or the transmitter itself for a carrier
 * @param position of that source
 */
public record Signature(String source, String transmitter, Point position, List<Double> re, List<Double> im) {
    public Signature {
        re = List.copyOf(re);
        im = List.copyOf(im);
    }

    public static int pairs(int elements) {
        return elements * (elements - 1) / 2;
    }
}
