package io.scatterloc.receiver.monitor;

import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.localization.geometry.Coverage;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the reasons why a valid site cannot do its job. */
public final class SiteReview {
    /** Without an angle, fewer ellipses than this meet in several places. */
    private static final int LEAST_RANGES = 3;

    /** An array stands a little off its wall, so a strip of the area may lie behind it. */
    private static final double MOST_SHARE_BEHIND = 0.25;

    private static final double MOST_SHARE_MIRRORED = 0.25;

    /** Always answering with the area's centre gives an rms error of its diagonal / √12. */
    private static final double GUESS_ERROR_PER_DIAGONAL = 0.29;

    /** Radios that span less than this share of the area's diagonal see it from one side. */
    private static final double HUDDLE_PER_DIAGONAL = 0.25;

    /** A tag that gives 5 dB on the reference link, as the simulator's does, no longer decodes this far under it. */
    private static final double MOST_LOSS_DB = 25;

    /** At best, with the direct locator in a mild room, errors are about this share of the usual ones. */
    private static final double BEST_ERROR_SHARE = 1.0 / 3;

    private static final double COVERED_SHARE = 0.9;
    private static final int ZONE_PLACES_PER_SIDE = 64;

    private final Site site;
    private final Coverage coverage;
    private final List<Flaw> flaws = new ArrayList<>();

    /** One reason, and what to do about it. */
    public record Flaw(String problem, String remedy) {}

    private SiteReview(Site site) {
        this.site = site;
        coverage = new Coverage(site);
    }

    /** Returns the flaws of the layout, the zones and the reference tags; none if the site can work. */
    public static List<Flaw> of(Configuration configuration) {
        SiteReview review = new SiteReview(configuration.site());
        review.tooFewMeasurements().ifPresentOrElse(review.flaws::add, review::checkGeometry);
        review.checkHeights();
        review.checkFacing();
        review.checkWidth();
        review.checkLoss();
        configuration.services().zones().forEach(review::checkZone);
        configuration.referenceTags().forEach(review::checkReferenceTag);
        return List.copyOf(review.flaws);
    }

    /** Says so if even a packet that has all its links cannot give a position. */
    static Optional<Flaw> tooFewMeasurements(Site site) {
        return new SiteReview(site).tooFewMeasurements();
    }

    private Optional<Flaw> tooFewMeasurements() {
        // Transmitters that take turns share an offset, and only a pool brings their links together.
        long senders = site.transmitters().stream()
                .map(each -> site.processing().pool() > 1 ? each.id() : Double.toString(each.offsetHz()))
                .distinct()
                .count();
        long ranges = senders * site.receivers().size();
        if (!coverage.arrays().isEmpty() || ranges >= LEAST_RANGES) {
            return Optional.empty();
        }
        boolean elements =
                site.receivers().stream().anyMatch(each -> each.array().elements() > 1);
        return Optional.of(new Flaw(
                "no packet can give a position: it has no angle and " + ranges + " of the " + LEAST_RANGES
                        + " ranges that are then needed",
                (elements ? "choose an estimator that measures angles" : "give the array a second element")
                        + ", or add transmitters that send at the same time"));
    }

    private void checkGeometry() {
        double diagonalM = site.area().min().distanceTo(site.area().max());
        double transmittersM =
                spanM(site.transmitters().stream().map(Transmitter::position).toList());
        double receiversM =
                spanM(site.receivers().stream().map(Receiver::position).toList());
        if (site.transmitters().size() > 1
                && Math.max(transmittersM, receiversM)
                        < Math.min(coverage.resolutionM(), HUDDLE_PER_DIAGONAL * diagonalM)) {
            add(
                    "spread the transmitters round the area, and check that their positions are in metres",
                    "all transmitters stand within %.1f m of each other, so their ranges say little more than one would",
                    transmittersM);
        }
        double errorM = coverage.typicalErrorM();
        if (errorM > GUESS_ERROR_PER_DIAGONAL * diagonalM) {
            add(
                    "put the radios round the area, widen the comb, and check that all positions are in metres",
                    "positions will be no better than a guess: the layout and a range resolution of %.1f m leave %s,"
                            + " in an area %.1f m across",
                    coverage.resolutionM(),
                    Double.isFinite(errorM) ? "errors of about " + Math.round(errorM) + " m" : "a direction open",
                    diagonalM);
        }
        double mirrored = coverage.shareMirrored();
        if (mirrored > MOST_SHARE_MIRRORED) {
            add(
                    "move a transmitter well off that line, or keep the area to one side of it",
                    "%.0f%% of the area cannot be told from its mirror image, since the radios stand near %s",
                    100 * mirrored,
                    coverage.arrays().isEmpty() ? "one line" : "the array's axis");
        }
    }

    private void checkHeights() {
        Area area = site.area();
        if (!area.solvesHeight()) {
            return;
        }
        // Always answering with the middle of the span gives an rms error of its length / √12.
        double guessM = (area.highestM() - area.lowestM()) / Math.sqrt(12);
        if (BEST_ERROR_SHARE * coverage.typicalHeightErrorM() > guessM) {
            add(
                    "set the array's elements farther apart or one above another, or mount the radios at different"
                            + " heights; `scatterloc plan` compares layouts",
                    "the layout cannot see height: over most of the area z will be little better than the middle of"
                            + " heights_m, which is %.2f m off, and height95_m will show it",
                    guessM);
        }
        double mirrored = coverage.shareMirroredInHeight();
        if (mirrored > MOST_SHARE_MIRRORED) {
            add(
                    "mount the array above or below all tags, or set one element above another",
                    "the layout cannot tell a tag above the array from one below it in %.0f%% of the area and its heights",
                    100 * mirrored);
        }
    }

    private void checkFacing() {
        for (Receiver receiver : coverage.arrays()) {
            double behind = coverage.shareBehind(receiver);
            if (behind > MOST_SHARE_BEHIND) {
                add(
                        "correct facing or axis_deg; left and right are seen from the first element toward the last",
                        "the array of %s faces away from %.0f%% of the area, where no tag will be placed",
                        receiver.id(),
                        100 * behind);
            }
        }
    }

    /** Both searches are checked, since a flag can choose another estimator or locator than the site file does. */
    private void checkWidth() {
        for (Receiver receiver : coverage.arrays()) {
            Steering steering = new Steering(receiver, site.backscatterHz());
            if (!LinkEstimator.resolves(steering) || !LikelihoodEstimator.resolves(steering)) {
                add(
                        "set its elements closer together, and check that offsets_m is in metres",
                        "the array of %s is %.1f m across, too wide for the search of directions: a tag's lobe may be"
                                + " missed, and its fix be wrong without a flag",
                        receiver.id(),
                        receiver.array().apertureM());
            }
        }
    }

    private void checkLoss() {
        double lossDb = coverage.lossDb(COVERED_SHARE);
        if (lossDb > MOST_LOSS_DB) {
            add(
                    "make sure that power, antenna gain or longer bits make this up, or add receivers and transmitters"
                            + " nearer to the tags",
                    "far tags may not decode: in half of the area they are at least %.0f dB weaker than a tag 10 m from"
                            + " the transmitters and 5 m from the receiver, and in a tenth of it %.0f dB",
                    coverage.lossDb(0.5),
                    lossDb);
        }
    }

    private void checkZone(Zone zone) {
        DoubleSummaryStatistics x =
                zone.polygon().stream().mapToDouble(Point::x).summaryStatistics();
        DoubleSummaryStatistics y =
                zone.polygon().stream().mapToDouble(Point::y).summaryStatistics();
        Area area = site.area();
        // Only the part of the zone's bounding box that lies in the area is searched, so a small zone is not missed.
        Area shared = new Area(
                area.nearest(new Point(x.getMin(), y.getMin())), area.nearest(new Point(x.getMax(), y.getMax())));
        if (shared.grid(ZONE_PLACES_PER_SIDE).stream().noneMatch(place -> zone.depthM(place) > 1e-9)) {
            add(
                    "correct its polygon, which is in metres in the area's frame, or widen the area",
                    "zone %s lies outside the area, so no tag will ever enter it",
                    zone.id());
        }
    }

    private void checkReferenceTag(String tag, Point place) {
        if (!site.area().contains(place)) {
            add(
                    "correct its position, or widen the area",
                    "reference tag %s at (%.2f, %.2f) lies outside the area, where tags are not looked for",
                    tag,
                    place.x(),
                    place.y());
        }
    }

    private static double spanM(List<Point> points) {
        return points.stream()
                .flatMapToDouble(one -> points.stream().mapToDouble(one::distanceTo))
                .max()
                .orElseThrow();
    }

    private void add(String remedy, String problem, Object... values) {
        flaws.add(new Flaw(new Formatter(Locale.ROOT).format(problem, values).toString(), remedy));
    }
}
