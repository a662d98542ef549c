package io.scatterloc.localization.geometry;

import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** All that is known of one packet's origin, from any number of radios. */
public record Measurements(List<Range> ranges, List<Cone> cones, List<Beam> beams, List<Sighting> sightings) {
    public Measurements(List<Range> ranges, List<Cone> cones, List<Sighting> sightings) {
        this(ranges, cones, List.of(), sightings);
    }

    public Measurements(List<Range> ranges, List<Cone> cones) {
        this(ranges, cones, List.of());
    }

    /** The ranges, then the cones, then the beams' terms, then the sightings' angles. */
    public List<Measurement> all() {
        List<Measurement> all = new ArrayList<>(ranges.size() + cones.size());
        all.addAll(ranges);
        all.addAll(cones);
        beams.forEach(beam -> all.addAll(beam.terms()));
        sightings.forEach(sighting -> all.addAll(sighting.angles()));
        return all;
    }

    public int count() {
        int count = ranges.size() + cones.size();
        for (Beam beam : beams) {
            count += beam.terms().size();
        }
        for (Sighting sighting : sightings) {
            count += sighting.angles().size();
        }
        return count;
    }

    /** Returns each direction in which a beam has a lobe, once. */
    public List<Bearing> lobeBearings() {
        List<Bearing> bearings = new ArrayList<>();
        beams.forEach(beam -> beam.addBearings(bearings));
        return bearings;
    }

    /** Each place that takes part, once. */
    public List<Point> radios() {
        Set<Point> radios = new LinkedHashSet<>();
        for (Range range : ranges) {
            radios.add(range.receiver());
            radios.add(range.transmitter());
        }
        cones.forEach(cone -> radios.add(cone.receiver()));
        beams.forEach(beam -> radios.add(beam.receiver()));
        sightings.forEach(sighting -> radios.add(sighting.receiver()));
        return new ArrayList<>(radios);
    }

    /** How far the farthest radio is from the first. */
    public double extentM() {
        List<Point> radios = radios();
        double extentM = 0;
        for (Point radio : radios) {
            extentM = Math.max(extentM, radio.distanceTo(radios.get(0)));
        }
        return extentM;
    }

    /** Moves {@code p} into the region, and to the side that each array faces. */
    public void confine(Region region, double[] p) {
        region.clamp(p);
        for (int k = 0; k < cones.size(); k++) {
            cones.get(k).keepInFront(p);
        }
        for (int k = 0; k < beams.size(); k++) {
            beams.get(k).keepInFront(p);
        }
        region.clamp(p);
    }
}
