package io.scatterloc.dsp.likelihood;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the directions from which a packet may have reached an array that is not an even line. All of its links leave
 * the tag along one path, so their beams are added. In each direction their ranges give the tag's distance, and so the
 * wave's curvature, and a direction in which they disagree counts for less. One thread uses an instance.
 */
final class LobeSearch {
    private static final int MOST_LOBES = 4;

    /** A rival is reported if its beam is within 3 dB of the best one's. */
    private static final double LEAST_SHARE = 0.5;

    /** A rival whose score on the grid lies this share of the best beam's power lower cannot catch up between rays. */
    private static final double HOPELESS_SHARE = 0.4;

    /** A link's range errs by about this share of a resolution cell among echoes. */
    private static final double RANGE_ERROR_CELLS = 0.1;

    private static final int HALVINGS = 5;

    private final Steering steering;
    private final Point centre;
    private final Rays rays;
    private final List<Point> transmittersM;
    private final double rangeErrorM;
    private final float[] series;
    private final float[] sum;
    private final float[] harmonics;
    private final float[] scores;
    private final Point[] sourcesM;
    private final double[] rangesM;
    private final double[] halfSquaresM2;
    private final double[] slopesM;
    private int links;

    /** Where echoes are weak, the ranges are as much sharper as the beam is. */
    private double rangeWeight;

    private Point source;

    private record Peak(Point unit, double distanceM, double beam, double score) {}

    LobeSearch(Site site, Receiver receiver, Steering steering) {
        this.steering = steering;
        centre = receiver.position();
        source = centre;
        rays = new Rays(site.area(), centre, steering);
        transmittersM = site.transmitters().stream()
                .map(tx -> tx.position().minus(receiver.position()))
                .toList();
        rangeErrorM = RANGE_ERROR_CELLS * site.waveform().resolutionM();
        series = new float[steering.terms()];
        sum = new float[steering.terms()];
        harmonics = new float[steering.terms()];
        scores = new float[rays.units.length];
        sourcesM = new Point[transmittersM.size()];
        rangesM = new double[sourcesM.length];
        halfSquaresM2 = new double[sourcesM.length];
        slopesM = new double[sourcesM.length];
    }

    void clear() {
        links = 0;
        Arrays.fill(sum, 0);
    }

    /** Adds a link, with the range at which it peaks. */
    void add(int tx, LinkLikelihood likelihood, double rangeM) {
        likelihood.seriesAt(rangeM, series);
        for (int i = 1; i < sum.length; i++) {
            sum[i] += series[i];
        }
        double baselineM = transmittersM.get(tx).length();
        sourcesM[links] = transmittersM.get(tx);
        rangesM[links] = Math.max(baselineM, rangeM);
        halfSquaresM2[links] = (rangesM[links] * rangesM[links] - baselineM * baselineM) / 2;
        links++;
    }

    /** Returns the lobes, best first, and keeps the best one's {@link #source}. */
    List<Lobe> find() {
        double own = ownPower();
        rangeWeight = Math.max(1, own * steering.elements() / (LinkLikelihood.TAILS * links));
        for (int ray = 0; ray < scores.length; ray++) {
            double distanceM = Math.max(rays.entryM[ray], Math.min(rays.exitM[ray], distanceM(rays.units[ray])));
            double beam = beam(rays.harmonics, rays.offset(ray, distanceM));
            scores[ray] = beam > 0 ? (float) (beam - rangeCost(distanceM)) : -Float.MAX_VALUE;
        }
        List<Peak> peaks = new ArrayList<>();
        int top = highest();
        double least = scores[top] - HOPELESS_SHARE * own * steering.elements();
        for (int tries = 0; tries == 0 || (tries < MOST_LOBES && scores[top] > least); tries++) {
            Peak peak = climb(rays.units[top]);
            if (peaks.stream().noneMatch(other -> steering.sameLobe(other.unit, peak.unit))) {
                peaks.add(peak);
            }
            scores[top] = Float.NEGATIVE_INFINITY;
            for (int ray = 0; ray < scores.length; ray++) {
                if (scores[ray] > least && steering.sameLobe(rays.units[ray], peak.unit)) {
                    scores[ray] = Float.NEGATIVE_INFINITY;
                }
            }
            top = highest();
        }
        peaks.sort((a, b) -> Double.compare(b.score, a.score));
        Peak best = peaks.get(0);
        source = centre.plus(best.unit.times(best.distanceM));
        List<Lobe> lobes = new ArrayList<>();
        for (Peak peak : peaks) {
            double share = lobes.isEmpty() ? 1 : Math.min(1, (own + peak.beam) / (own + best.beam));
            if (share >= LEAST_SHARE) {
                lobes.add(new Lobe(steering.array().toward(peak.unit), share));
            }
        }
        return List.copyOf(lobes);
    }

    /** Returns the place on the best lobe that the links' ranges suggest. */
    Point source() {
        return source;
    }

    /** The elements' own part of the beam's power is 1 / (M − 1) of the most that their baselines can add. */
    private double ownPower() {
        double most = 0;
        for (int i = 1; i < sum.length; i += 2) {
            most += Math.sqrt((double) sum[i] * sum[i] + (double) sum[i + 1] * sum[i + 1]);
        }
        return most / (steering.elements() - 1);
    }

    private int highest() {
        int top = 0;
        for (int ray = 1; ray < scores.length; ray++) {
            top = scores[ray] > scores[top] ? ray : top;
        }
        return top;
    }

    /** Climbs by halving steps in azimuth and elevation. */
    private Peak climb(Point start) {
        Point across = new Point(-start.y(), start.x());
        across = across.times(1 / across.length());
        Point upward = new Point(
                -start.z() * across.y(), start.z() * across.x(), start.x() * across.y() - start.y() * across.x());
        Peak best = at(start);
        for (int halvings = 1, moves = 0; halvings <= HALVINGS && moves < 2 * HALVINGS; moves++) {
            double before = best.score;
            for (int way = 0; way < 4; way++) {
                double step = (way % 2 == 0 ? rays.stepRadians : -rays.stepRadians) / (1 << halvings);
                Point moved = best.unit.plus((way < 2 ? across : upward).times(step));
                Peak trial = at(moved.times(1 / moved.length()));
                if (trial.score > best.score) {
                    best = trial;
                    way |= 1;
                }
            }
            halvings += best.score > before ? 0 : 1;
        }
        return best;
    }

    private Peak at(Point unit) {
        double distanceM = rays.withinArea(unit, distanceM(unit));
        Point place = centre.plus(unit.times(distanceM));
        steering.harmonics(place.x(), place.y(), place.z(), harmonics, 0);
        double beam = beam(harmonics, 0);
        return new Peak(unit, distanceM, beam, beam - rangeCost(distanceM));
    }

    private double beam(float[] table, int offset) {
        float value = 0;
        for (int i = 1; i < sum.length; i += 2) {
            value += sum[i] * table[offset + i] + sum[i + 1] * table[offset + i + 1];
        }
        return value;
    }

    /**
     * A path of length r from a transmitter at b, by way of a tag at d · u, has (r² − b²) / 2 = d · (r − b · u). Returns
     * the d that fits all links by least squares, and keeps each link's r − b · u.
     */
    private double distanceM(Point unit) {
        double products = 0;
        double squares = Double.MIN_NORMAL;
        for (int i = 0; i < links; i++) {
            Point b = sourcesM[i];
            double slopeM = rangesM[i] - b.x() * unit.x() - b.y() * unit.y() - b.z() * unit.z();
            slopesM[i] = slopeM;
            products += halfSquaresM2[i] * slopeM;
            squares += slopeM * slopeM;
        }
        return products / squares;
    }

    /**
     * Returns the log-likelihood that the ranges lose in the direction last given to {@link #distanceM}. That equation's
     * residual is the range's error times the first leg, r − d. No link loses more than its long tails allow.
     */
    private double rangeCost(double distanceM) {
        double cost = 0;
        for (int i = 0; i < links; i++) {
            double residual = halfSquaresM2[i] - distanceM * slopesM[i];
            double legM = rangesM[i] - distanceM;
            double variance = rangeErrorM * rangeErrorM * (legM * legM + rangeErrorM * rangeErrorM);
            cost += residual * residual / (2 * variance + residual * residual / LinkLikelihood.TAILS);
        }
        return rangeWeight * cost;
    }
}
