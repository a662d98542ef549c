package io.scatterloc.simulator;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/**
 * How a real installation departs from its site file. Zero turns an error off.
 *
 * @param coupling whether the elements of each array couple, as dipoles do
 * @param surveyErrorM the largest error of a radio's x, and of its y
 * @param axisErrorRadians the largest error of an array's axis
 * @param heightSpreadM the largest distance of a tag from the site's tag height. If it is empty, the tags are spread
 *     over the span in which the site solves heights
 */
public record Installation(
        boolean coupling, double surveyErrorM, double axisErrorRadians, OptionalDouble heightSpreadM) {
    /** Draws a tag's height. */
    double tagHeightM(Area area, SplittableRandom random) {
        return heightSpreadM.isPresent()
                ? area.min().z() + Draws.within(random, heightSpreadM.getAsDouble())
                : (area.lowestM() + area.highestM()) / 2 + Draws.within(random, (area.highestM() - area.lowestM()) / 2);
    }

    /** The site with each radio where it really stands. */
    Site build(Site site, long seed) {
        List<Transmitter> transmitters = new ArrayList<>();
        for (Transmitter stated : site.transmitters()) {
            transmitters.add(
                    stated.withPosition(moved(stated.position(), Draws.SURVEY.of(seed, 0, transmitters.size()))));
        }
        List<Receiver> receivers = new ArrayList<>();
        for (Receiver stated : site.receivers()) {
            SplittableRandom random = Draws.SURVEY.of(seed, 1, receivers.size());
            Point position = moved(stated.position(), random);
            AntennaArray array = stated.array();
            double axisRadians = array.axisRadians() + Draws.within(random, axisErrorRadians);
            receivers.add(stated.withAntennas(position, array.withAxis(axisRadians)));
        }
        return site.withTransmitters(transmitters).withReceivers(receivers);
    }

    private Point moved(Point stated, SplittableRandom random) {
        return new Point(
                stated.x() + Draws.within(random, surveyErrorM),
                stated.y() + Draws.within(random, surveyErrorM),
                stated.z());
    }
}
