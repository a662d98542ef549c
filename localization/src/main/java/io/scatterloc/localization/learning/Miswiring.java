package io.scatterloc.localization.learning;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A way in which the channels' antennas may stand otherwise than the site file says.
 *
 * @param elements for each channel, the element of the site file at whose place its antenna is
 * @param mirrored whether the array is the mirror image of the stated one, as when it is measured from below
 * @param turnRadians how far that image is turned, which depends on the line in which it was mirrored
 */
public record Miswiring(List<Integer> elements, boolean mirrored, double turnRadians) {
    /** Up to this many elements, every order is tried. More have too many, so one swap is tried, and the reverse. */
    private static final int MOST_FOR_EVERY_ORDER = 4;

    /** Returns the mistakes that are worth trying. Two elements in another order are only a turned array. */
    static List<Miswiring> of(AntennaArray array) {
        List<Integer> stated = IntStream.range(0, array.elements()).boxed().toList();
        List<Miswiring> all = new ArrayList<>();
        if (array.elements() > 2) {
            orders(stated).forEach(order -> all.add(new Miswiring(order, false, 0)));
        }
        for (int quarter = 0; quarter < 4 && !array.hasMirrorImage(); quarter++) {
            all.add(new Miswiring(stated, true, quarter * Math.PI / 2));
        }
        return all;
    }

    /** Returns the array as it then stands. */
    AntennaArray applyTo(AntennaArray stated) {
        List<Point> offsetsM = elements.stream()
                .map(stated.offsetsM()::get)
                .map(offset -> mirrored ? new Point(offset.x(), -offset.y(), offset.z()).turned(turnRadians) : offset)
                .toList();
        return new AntennaArray(offsetsM, 0, stated.axisRadians(), stated.facing());
    }

    private static List<List<Integer>> orders(List<Integer> stated) {
        List<List<Integer>> orders = new ArrayList<>(List.of(stated));
        for (int m = 1; m < stated.size(); m++) {
            for (List<Integer> order : stated.size() <= MOST_FOR_EVERY_ORDER ? List.copyOf(orders) : List.of(stated)) {
                for (int k = 0; k < m; k++) {
                    List<Integer> swapped = new ArrayList<>(order);
                    Collections.swap(swapped, k, m);
                    orders.add(swapped);
                }
            }
        }
        if (stated.size() > MOST_FOR_EVERY_ORDER) {
            List<Integer> reversed = new ArrayList<>(stated);
            Collections.reverse(reversed);
            orders.add(reversed);
        }
        return orders.subList(1, orders.size());
    }
}
