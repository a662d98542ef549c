package io.scatterloc.localization.tracking;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What one packet's links say about places near a track. A fix is one point, forced out of links that disagree; with a
 * track to start from, the links themselves say more.
 */
final class Evidence {

    /** Degrees of freedom of a link's errors, which are taken as Student's t. */
    private static final double TAILS = 4;

    /** An error of 1 in sin θ counts as this much range. */
    private static final double SINE_M = 35;

    /** From a mean absolute error to the scale of its t distribution, with a margin. */
    private static final double SPREAD_FACTOR = 1.3;

    /** Samples are spread over this many times the variance that the fix alone would leave. */
    private static final double SAMPLE_VARIANCES = 4;

    private static final int SAMPLES = 160;
    private static final double SAMPLE_REACH = 3;
    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

    private final Site site;
    private final LinkBias[][] biases;
    private final List<Path> paths = new ArrayList<>();
    private final float[] harmonics = new float[16];
    private final double[] sampleX = new double[SAMPLES];
    private final double[] sampleY = new double[SAMPLES];
    private final double[] logWeights = new double[SAMPLES];
    private double commonBiasM;
    private Fix fix = new Fix(new Point(0, 0), 0);

    /** A place with the variance of each coordinate, in m². */
    record Belief(Point position, double variance) {}

    private record Path(
            Link link,
            Point transmitter,
            Receiver receiver,
            LinkBias bias,
            double spreadM,
            double sine,
            double sinePeriod) {
        double lengthM(Point tag) {
            return tag.distanceTo(transmitter) + tag.distanceTo(receiver.position());
        }
    }

    Evidence(Site site) {
        this.site = site;
        biases = new LinkBias[site.receivers().size()][site.transmitters().size()];
        for (LinkBias[] row : biases) {
            Arrays.setAll(row, i -> new LinkBias());
        }
        for (int i = 0; i < SAMPLES; i++) { // A sunflower's seeds cover a disc evenly.
            double radius = SAMPLE_REACH * Math.sqrt((i + 0.5) / SAMPLES);
            sampleX[i] = radius * Math.cos(i * GOLDEN_ANGLE);
            sampleY[i] = radius * Math.sin(i * GOLDEN_ANGLE);
        }
    }

    void load(List<Observation> views, Fix located) {
        fix = located;
        paths.clear();
        for (Observation view : views) {
            for (int rx = 0; rx < biases.length; rx++) {
                if (site.receivers().get(rx).id().equals(view.receiver())) {
                    add(view.links(), rx);
                }
            }
        }
        // A bias that all links share looks too much like tags that are all farther out, and would feed on itself.
        commonBiasM = 0;
        for (Path path : paths) {
            commonBiasM += path.bias.biasM() / paths.size();
        }
    }

    private void add(List<Link> links, int rx) {
        Receiver receiver = site.receivers().get(rx);
        double period = SPEED_OF_LIGHT_M_PER_S
                / (site.waveform().centerHz() + site.tag().shiftHz())
                / receiver.array().spacingM();
        for (Link link : links) {
            for (int tx = 0; tx < biases[rx].length; tx++) {
                Transmitter transmitter = site.transmitters().get(tx);
                if (transmitter.id().equals(link.transmitter())) {
                    LinkBias bias = biases[rx][tx];
                    paths.add(new Path(
                            link,
                            transmitter.position(),
                            receiver,
                            bias,
                            SPREAD_FACTOR * bias.spreadM(sigmaM()),
                            Math.sin(link.angleRadians().orElse(Double.NaN)),
                            period));
                }
            }
        }
    }

    /** The fix as it stands. */
    Belief fix() {
        return new Belief(fix.position(), sigmaM() * sigmaM());
    }

    private double sigmaM() {
        return Math.max(1e-3, fix.radius95M() / Track.SIGMAS_95);
    }

    /** The measurement that would move a Gaussian prior to where these links move it. With no links it is the fix. */
    Belief against(Belief prior) {
        if (paths.isEmpty()) {
            return fix();
        }
        // Sample where the fix would put the posterior, and more widely.
        double gain = prior.variance() / (prior.variance() + fix().variance());
        double centreX = prior.position().x()
                + gain * (fix.position().x() - prior.position().x());
        double centreY = prior.position().y()
                + gain * (fix.position().y() - prior.position().y());
        double scaleM = Math.sqrt(Math.min(prior.variance(), SAMPLE_VARIANCES * gain * fix().variance()));
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < SAMPLES; i++) {
            Point at = new Point(
                    centreX + scaleM * sampleX[i],
                    centreY + scaleM * sampleY[i],
                    fix.position().z());
            double awayX = at.x() - prior.position().x();
            double awayY = at.y() - prior.position().y();
            logWeights[i] = inside(at)
                    ? logLikelihood(at) - (awayX * awayX + awayY * awayY) / (2 * prior.variance())
                    : Double.NEGATIVE_INFINITY;
            most = Math.max(most, logWeights[i]);
        }
        double total = 0;
        double meanX = 0;
        double meanY = 0;
        double squares = 0;
        for (int i = 0; i < SAMPLES; i++) {
            double weight = Math.exp(logWeights[i] - most);
            total += weight;
            meanX += weight * sampleX[i];
            meanY += weight * sampleY[i];
            squares += weight * (sampleX[i] * sampleX[i] + sampleY[i] * sampleY[i]);
        }
        if (!(total > 0)) {
            return fix();
        }
        double spacing = SAMPLE_REACH * SAMPLE_REACH / (4.0 * SAMPLES);
        double variance =
                scaleM * scaleM * (spacing + (squares - (meanX * meanX + meanY * meanY) / total) / (2 * total));
        double learnt = Math.max(0.05, 1 - variance / prior.variance()); // The Kalman gain that this amounts to.
        Point from = prior.position();
        return new Belief(
                new Point(
                        from.x() + (centreX + scaleM * meanX / total - from.x()) / learnt,
                        from.y() + (centreY + scaleM * meanY / total - from.y()) / learnt),
                prior.variance() * (1 - learnt) / learnt);
    }

    private boolean inside(Point at) {
        Area area = site.area();
        return at.x() >= area.min().x()
                && at.x() <= area.max().x()
                && at.y() >= area.min().y()
                && at.y() <= area.max().y();
    }

    private double logLikelihood(Point at) {
        double ranges = 1;
        double angles = 1;
        double whole = 1;
        Receiver aimed = null;
        double sine = 0;
        for (Path path : paths) {
            boolean hasLikelihood = path.link.likelihood().isPresent();
            if (!path.receiver.equals(aimed)) {
                aimed = path.receiver;
                sine = aimed.sineToward(at);
                if (hasLikelihood) {
                    LinkLikelihood.harmonics(
                            2 * Math.PI * sine / path.sinePeriod, aimed.array().elements(), harmonics, 0);
                }
            }
            double rangeM = path.lengthM(at) + path.bias.biasM() - commonBiasM;
            if (hasLikelihood) {
                whole *= 1 - Math.min(0, path.link.likelihood().get().at(rangeM, harmonics, 0)) / (2 * TAILS);
            } else {
                double error = (path.link.rangeM() - rangeM) / path.spreadM;
                ranges *= 1 + error * error / TAILS;
                double turn = path.sine - sine;
                turn = (turn - path.sinePeriod * Math.rint(turn / path.sinePeriod)) * SINE_M / path.spreadM;
                angles *= Double.isNaN(turn) ? 1 : 1 + turn * turn / TAILS;
            }
        }
        // One array's angles share their echoes, so each counts half.
        return -(TAILS + 1) / 2 * Math.log(ranges * Math.sqrt(angles)) - 2 * TAILS * Math.log(whole);
    }

    /** Learns the links' biases from where the track now puts the tag. */
    void learn(Point tag) {
        for (Path path : paths) {
            path.bias.learn(path.link.rangeM() - path.lengthM(tag), sigmaM());
        }
    }
}
