package io.scatterloc.dsp.calibration;

import io.scatterloc.model.site.Point;

/**
 * The mean response, at unit power, from a source at one place: a transmitter, or a tag that one lights.
 *
 * @param tx the transmitter's index in the site
 */
record View(String source, Point place, int tx, Response response, double noiseShare) {
    View at(Point other) {
        return new View(source, other, tx, response, noiseShare);
    }
}
