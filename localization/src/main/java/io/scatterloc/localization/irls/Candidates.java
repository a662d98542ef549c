package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The places that fit one packet's measurements, and what they say of any position's error. */
public final class Candidates {
    /** Costs closer than this are equal, and the first reading wins: rounding must not choose between mirror images. */
    private static final double TIED_COST = 1e-6;

    private static final double SAME_PLACE_M = 0.05;

    /**
     * Range errors up to this size are noise and rounding, and nearly independent. From {@code ECHO_SCALE_M} up they
     * are echoes, which shift all links alike, so the residuals do not show them. The ratio of the 95% radius to the
     * predicted rms error therefore rises between the two scales.
     */
    private static final double NOISE_SCALE_M = 0.04;

    private static final double ECHO_SCALE_M = 0.12;
    /**
     * That ratio would be 2.448 / √2 = 1.73 for round Gaussian errors of known size. The three below were fitted so
     * that the radius covers 95% of fixes in simulated rooms: with noise alone, with echoes, and with echoes and
     * several arrays.
     */
    private static final double NOISE_FACTOR = 3.1;

    private static final double ECHO_FACTOR = 8.5;
    private static final double CROSSED_FACTOR = 5;

    /**
     * Errors that links share make a difference in cost overstate the odds against a rival, so it is divided by this
     * empirical factor.
     */
    private static final double COST_DISCOUNT = 3;

    private static final double COVERAGE = 0.95;

    /** A rival this far away with these odds makes a fix ambiguous. */
    private static final double RIVAL_DISTANCE_M = 0.5;

    private static final double RIVAL_ODDS = 0.5;

    private final Region region;
    private final List<Candidate> all = new ArrayList<>();
    private double echoFactor = ECHO_FACTOR;

    Candidates(Region region) {
        this.region = region;
    }

    /**
     * Empties the list. {@code crossed} says that the next candidates rest on the bearings of several arrays, whose
     * errors are less correlated than those of ranges.
     */
    void clear(boolean crossed) {
        echoFactor = crossed ? CROSSED_FACTOR : ECHO_FACTOR;
        all.clear();
    }

    /** Several starting points often lead to one place, which must count once. */
    void add(Candidate candidate) {
        if (!Double.isFinite(candidate.cost())) {
            return;
        }
        for (int i = 0; i < all.size(); i++) {
            Candidate known = all.get(i);
            if (known.position().distanceTo(candidate.position()) < SAME_PLACE_M) {
                all.set(i, candidate.cost() < known.cost() ? candidate : known);
                return;
            }
        }
        all.add(candidate);
    }

    public Optional<Point> likeliest() {
        return all.isEmpty() ? Optional.empty() : Optional.of(best().position());
    }

    /**
     * Widens a circle from one candidate to the next until those inside it hold 95% of the likelihood. There must be a
     * candidate.
     */
    public Fix fixAt(Point position) {
        Candidate best = best();
        List<Candidate> outward = new ArrayList<>(all);
        outward.sort(Comparator.comparingDouble(candidate -> apartM(candidate.position(), position)));
        double total = 0;
        boolean ambiguous = false;
        for (Candidate candidate : outward) {
            double odds = odds(candidate, best);
            total += odds;
            ambiguous |= odds >= RIVAL_ODDS && apartM(candidate.position(), best.position()) > RIVAL_DISTANCE_M;
        }
        double reachM = 0;
        double inside = 0;
        for (int i = 0; i < outward.size() && inside < COVERAGE * total; i++) {
            inside += odds(outward.get(i), best);
            reachM = apartM(outward.get(i).position(), position);
        }
        double farthestM = region.farthestM(new double[] {position.x(), position.y(), position.z()});
        Fix fix =
                new Fix(position, Math.min(Math.hypot(reachM, factor(best) * best.rmsErrorM()), farthestM), ambiguous);
        return region.hasHeightSpan() ? fix.withHeight95(height95M(position.z(), best, total)) : fix;
    }

    /** Reaches every candidate that holds 5% of the likelihood, with the best one's own error, but not beyond the span. */
    private double height95M(double z, Candidate best, double totalOdds) {
        double reachM = 0;
        for (Candidate candidate : all) {
            if (odds(candidate, best) >= (1 - COVERAGE) * totalOdds) {
                reachM = Math.max(reachM, Math.abs(candidate.position().z() - z));
            }
        }
        double farthestM = Math.max(z - region.low(2), region.high(2) - z);
        return Math.min(Math.hypot(reachM, factor(best) * best.rmsHeightM()), farthestM);
    }

    /** A site's radius is that of x and y alone. */
    private double apartM(Point one, Point other) {
        return region.hasHeightSpan() ? Math.hypot(one.x() - other.x(), one.y() - other.y()) : one.distanceTo(other);
    }

    private double factor(Candidate candidate) {
        double echoes = Math.log(candidate.scaleM() / NOISE_SCALE_M) / Math.log(ECHO_SCALE_M / NOISE_SCALE_M);
        return NOISE_FACTOR + (echoFactor - NOISE_FACTOR) * Math.max(0, Math.min(1, echoes));
    }

    /** Returns the size of a range's error, as the best fit shows it, or 0 if there is no candidate. */
    double scaleM() {
        return all.isEmpty() ? 0 : best().scaleM();
    }

    /** Whether even the best fit leaves larger residuals than noise would. There must be a candidate. */
    boolean showEchoes() {
        return best().scaleM() > 2 * ECHO_SCALE_M;
    }

    Candidate best() {
        Candidate best = all.get(0);
        for (Candidate candidate : all) {
            best = candidate.cost() < best.cost() - TIED_COST ? candidate : best;
        }
        return best;
    }

    private static double odds(Candidate candidate, Candidate best) {
        return Math.exp((best.cost() - candidate.cost()) / COST_DISCOUNT);
    }
}
