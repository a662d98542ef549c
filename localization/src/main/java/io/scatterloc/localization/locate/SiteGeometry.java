package io.scatterloc.localization.locate;

import io.scatterloc.localization.geometry.Beam;
import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns links, which name radios, into measurements between places. */
final class SiteGeometry {
    private final Map<String, Point> transmitters = new HashMap<>();
    private final Map<String, Receiver> receivers = new HashMap<>();
    private final Map<String, ArrayShape> shapes = new HashMap<>();
    private final double wavelengthM;

    SiteGeometry(Site site) {
        site.transmitters().forEach(transmitter -> transmitters.put(transmitter.id(), transmitter.position()));
        site.receivers().forEach(receiver -> receivers.put(receiver.id(), receiver));
        site.receivers().forEach(receiver -> shapes.put(receiver.id(), ArrayShape.of(receiver.array())));
        wavelengthM = Waveform.SPEED_OF_LIGHT_M_PER_S / site.backscatterHz();
    }

    /** Leaves out values that cannot be measurements. A radio that the site lacks is the caller's mistake. */
    Measurements measurements(List<Observation> views) {
        List<Range> ranges = new ArrayList<>();
        List<Cone> cones = new ArrayList<>();
        List<Beam> beams = new ArrayList<>();
        for (Observation view : views) {
            Receiver receiver = named(receivers, view.receiver());
            for (Link link : view.links()) {
                AntennaArray array = receiver.array().trimmed(link.trim());
                Point axis = new Point(Math.cos(array.axisRadians()), Math.sin(array.axisRadians()));
                Point transmitter = named(transmitters, link.transmitter());
                if (Double.isFinite(link.rangeM()) && link.rangeM() > 0) {
                    ranges.add(new Range(transmitter, receiver.position(), link.rangeM()));
                }
                double scale = 1 + link.trim().stretch();
                double sine = Math.sin(link.angleRadians().orElse(Double.NaN));
                if (!array.isEvenLine()) {
                    List<Lobe> lobes =
                            link.lobes().stream().filter(SiteGeometry::isFinite).toList();
                    if (!lobes.isEmpty()) {
                        beams.add(new Beam(
                                receiver.position(), array, named(shapes, receiver.id()), wavelengthM, scale, lobes));
                    }
                } else if (array.elements() > 1 && Double.isFinite(sine)) {
                    cones.add(new Cone(
                            receiver.position(),
                            axis,
                            Math.max(-1, Math.min(1, sine / scale)),
                            wavelengthM / array.spacingM(),
                            array.facing()));
                }
            }
        }
        return new Measurements(ranges, cones, beams, List.of());
    }

    private static boolean isFinite(Lobe lobe) {
        Direction toward = lobe.direction();
        return Double.isFinite(toward.along() + toward.left() + toward.up() + lobe.share());
    }

    private static <T> T named(Map<String, T> radios, String id) {
        T radio = radios.get(id);
        if (radio == null) {
            throw new IllegalArgumentException("the site has no radio named " + id + ", only " + radios.keySet());
        }
        return radio;
    }
}
