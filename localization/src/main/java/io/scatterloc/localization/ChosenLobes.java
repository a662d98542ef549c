package io.scatterloc.localization;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Gives each link the angle of the lobe that its packet's fix bears out. A sparse array's strongest lobe is often a
 * grating lobe, and only the locator, which has the ranges too, can tell.
 */
public final class ChosenLobes {
    private final Map<String, Steering> steerings = new HashMap<>();

    /** Whether every array is an even line, whose links have no lobes. */
    private final boolean evenLines;

    public ChosenLobes(Site site) {
        site.receivers()
                .forEach(receiver -> steerings.put(receiver.id(), new Steering(receiver, site.backscatterHz())));
        evenLines =
                site.receivers().stream().allMatch(receiver -> receiver.array().isEvenLine());
    }

    /** Returns the views with the lobe nearest to the fix first in each link. The lobes themselves stay as measured. */
    public List<Observation> toward(Point fix, List<Observation> views) {
        return evenLines ? views : views.stream().map(view -> toward(fix, view)).toList();
    }

    private Observation toward(Point fix, Observation view) {
        Steering stated = steerings.get(view.receiver());
        if (stated == null || stated.array().isEvenLine() || view.links().isEmpty()) {
            return view;
        }
        Direction seen = stated.trimmed(view.links().get(0).trim()).toward(fix);
        return view.withLinks(view.links().stream()
                .map(link -> link.lobes().size() < 2 ? link : nearestFirst(link, stated, seen))
                .toList());
    }

    private static Link nearestFirst(Link link, Steering steering, Direction seen) {
        List<Lobe> lobes = new ArrayList<>(link.lobes());
        Lobe nearest =
                Collections.min(lobes, Comparator.comparingDouble(lobe -> apart(steering, lobe.direction(), seen)));
        lobes.remove(nearest);
        lobes.add(0, nearest);
        double sine = Math.max(-1, Math.min(1, nearest.direction().along()));
        return link.reading(link.rangeM(), OptionalDouble.of(Math.asin(sine))).withLobes(lobes);
    }

    /** Directions are compared by the elements' leads, so that those which the array cannot tell apart count as one. */
    private static double apart(Steering steering, Direction one, Direction other) {
        double sumM2 = 0;
        for (int m = 0; m < steering.elements(); m++) {
            sumM2 += Math.pow(steering.leadM(m, one) - steering.leadM(m, other), 2);
        }
        return sumM2;
    }
}
