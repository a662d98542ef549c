package io.scatterloc.receiver.calibration;

import io.scatterloc.localization.learning.Misplacement;
import io.scatterloc.localization.learning.Miswiring;
import io.scatterloc.localization.learning.Mounting;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whether a fit can be trusted, and what its user should know.
 *
 * @param warnings whole sentences, each with its remedy
 */
record Verdict(boolean good, List<String> warnings) {
    /** With fewer places than this, the fit's own error is as large as half of a single fix's. */
    static final int ENOUGH_PLACES = 12;

    /** The places must spread at least this share as far as places all over the area would, as an rms distance. */
    private static final double LEAST_SPREAD = 0.5;

    /** Sound fits in the most echoing rooms leave a disagreement below 3.5. */
    private static final double MOST_DISAGREEMENT = 6;

    /** A wrong position that the tags can reveal leaves more disagreement than this, and so do some rooms. */
    private static final double SUSPECT_DISAGREEMENT = 2;

    /** A turn of less than this is within the error of a careful mounting, and of the fit. */
    private static final double NOTABLE_TURN_DEG = 6;

    /**
     * Judges a fit, or throws {@link BadInputException} if it places no tags or contradicts most surveyed ones.
     *
     * @param misplacement is slow, and is asked only if there is cause
     */
    static Verdict of(
            Site site,
            Receiver receiver,
            Mounting found,
            Optional<Miswiring> miswiring,
            Supplier<Optional<Misplacement>> misplacement,
            long surveyed) {
        List<String> warnings = new ArrayList<>();
        int places = found.places().size();
        long agreeing = found.asSurveyed().stream().filter(each -> each).count();
        if (2 * agreeing < surveyed && surveyed >= Calibrator.FEWEST_PLACES) {
            throw new BadInputException("no calibration fits: only " + agreeing + " of the " + surveyed
                    + " surveyed tags are where they are said to be. Check the surveyed places, the radios' positions,"
                    + " the array's axis and the order of its channels, or calibrate without surveyed tags"
                    + miswiring.map(wiring -> ". " + advice(wiring, receiver)).orElse(""));
        }
        if (!Double.isFinite(found.disagreement())) {
            throw new BadInputException(
                    "no calibration fits: no place in the area explains the tags. Check the area, and"
                            + " the position, axis_deg and facing of " + receiver.id());
        }
        // A surveyed place spends none of its measurements on being found, so it counts twice.
        if (places + agreeing < ENOUGH_PLACES) {
            warnings.add("Too few tags: they were heard at " + places + " places, and a good calibration needs "
                    + ENOUGH_PLACES + ". Add tags, or carry one about the area.");
        } else if (spread(found.places(), site.area()) < LEAST_SPREAD) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Too few places: the tags spread over only %.0f%% of the area's extent, so the calibration may not"
                            + " hold elsewhere. Put tags in the other parts of the area, or carry one through them.",
                    100 * spread(found.places(), site.area())));
        }
        boolean enoughTags = warnings.isEmpty();
        if (found.disagreement() > MOST_DISAGREEMENT) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The tags' links disagree %.1f times more than echoes explain. Check the radios' positions, the"
                            + " array's spacing or offsets, and the order of its channels.",
                    found.disagreement()));
        }
        miswiring.ifPresent(wiring -> warnings.add(advice(wiring, receiver)));
        boolean good = warnings.isEmpty();
        if (enoughTags && miswiring.isEmpty() && found.disagreement() > SUSPECT_DISAGREEMENT) {
            misplacement.get().map(Verdict::advice).ifPresent(warnings::add);
        }
        double turnDeg = Math.toDegrees(found.turnRadians().value());
        if (miswiring.isEmpty() && Math.abs(turnDeg) > NOTABLE_TURN_DEG) {
            double statedDeg = Math.toDegrees(receiver.array().axisRadians());
            warnings.add(String.format(
                    Locale.ROOT,
                    "Another axis fits better: %.0f degrees, where the site file has %.0f for %s. The calibration allows"
                            + " for it. %s",
                    Math.IEEEremainder(statedDeg + turnDeg, 360),
                    statedDeg,
                    receiver.id(),
                    turnAdvice(receiver.array(), found.turnRadians().value())));
        }
        return new Verdict(good, List.copyOf(warnings));
    }

    /** A turn that brings every element to the place of another cannot be told from channels in another order. */
    private static String turnAdvice(AntennaArray array, double turnRadians) {
        List<Point> offsetsM = array.offsetsM();
        double slackM = Math.toRadians(2 * NOTABLE_TURN_DEG) * array.apertureM() / 2;
        List<Integer> stated = IntStream.range(0, array.elements()).boxed().toList();
        List<Integer> onto = offsetsM.stream()
                .flatMap(offset -> stated.stream()
                        .filter(m -> offset.turned(turnRadians).distanceTo(offsetsM.get(m)) < slackM)
                        .limit(1))
                .toList();
        if (Math.abs(turnRadians) < Math.PI / array.elements() || onto.size() < stated.size()) {
            return "Check the array, and correct axis_deg before the next calibration.";
        }
        return Math.abs(turnRadians) > Math.PI / 2 && array.hasMirrorImage()
                ? "The channels are probably listed in reverse order. If they are not, the"
                        + " transmitters' positions are mirrored or mixed up, and so is every fix."
                : "The array looks the same after such a turn, so check the order of its channels as well as axis_deg.";
    }

    private static String advice(Miswiring found, Receiver receiver) {
        if (found.mirrored()) {
            return "The array of " + receiver.id()
                    + " seems mirrored: the tags fit much better with the mirror image of"
                    + " offsets_m. Seen from above, x lies along axis_deg and y to its left. Correct the offsets, and calibrate again.";
        }
        List<Integer> channels = IntStream.range(0, found.elements().size())
                .mapToObj(element ->
                        receiver.backscatterChannels().get(found.elements().indexOf(element)))
                .toList();
        return "The channels of " + receiver.id()
                + " seem out of order: the tags fit much better with backscatter_channels " + channels
                + ". Check the cables of both bands, and calibrate again.";
    }

    private static String advice(Misplacement found) {
        return "A position in the site file seems wrong: the tags fit much better with "
                + found.positions().entrySet().stream()
                        .map(radio -> String.format(
                                Locale.ROOT,
                                "%s near [%.0f, %.0f]",
                                radio.getKey(),
                                radio.getValue().x(),
                                radio.getValue().y()))
                        .collect(Collectors.joining(" and "))
                + ". Check every radio's position, and that each transmitter sends under its own id.";
    }

    /** Points that are even over a rectangle have an rms distance from their mean of its diagonal over √12. */
    private static double spread(List<Point> places, Area area) {
        double x = places.stream().mapToDouble(Point::x).average().orElse(0);
        double y = places.stream().mapToDouble(Point::y).average().orElse(0);
        double squares = places.stream()
                .mapToDouble(place -> Math.pow(place.x() - x, 2) + Math.pow(place.y() - y, 2))
                .average()
                .orElse(0);
        return Math.sqrt(12 * squares)
                / Math.hypot(
                        area.max().x() - area.min().x(),
                        area.max().y() - area.min().y());
    }
}
