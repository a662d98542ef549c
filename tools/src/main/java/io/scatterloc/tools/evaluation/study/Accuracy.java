package io.scatterloc.tools.evaluation.study;

import static io.scatterloc.tools.evaluation.study.PaperSite.RECEIVER;
import static io.scatterloc.tools.evaluation.study.PaperSite.SITE;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.Words;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.study.Series.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/** Gives every method the same packets, and keeps their errors. */
final class Accuracy {
    // The paper's comparison of 1 to 4 transmitters: 1D MUSIC, which is SRAE's first stage, against 2D MUSIC.
    private static final String RANGE_ONLY_ESTIMATOR = EstimatorSettings.Method.SRAE.toString();
    private static final String RANGE_AND_ANGLE_ESTIMATOR = EstimatorSettings.Method.MUSIC2D.toString();
    private static final String COMPARING_LOCATOR = LocatorSettings.Method.ML_GRADIENT.toString();

    private static final String WITHOUT_ANGLE = EstimatorSettings.Method.IR_FIRST.toString();
    private static final int TRANSMITTERS = SITE.transmitters().size();
    private static final int BOUND_DRAWS = 20;

    private final List<Methods.Chain> chains;
    private final Map<Series, Errors> errors = new LinkedHashMap<>();
    private final StringBuilder csv =
            new StringBuilder("v,trial,tag,x,y,quantity,estimator,locator,transmitters,tx,unit,error\n");
    private final SplittableRandom draws = new SplittableRandom(0);
    private String caseCells = "";

    Accuracy(List<Methods.Chain> chains) {
        this.chains = chains;
    }

    void add(int trial, int tag, Channels.Case sent) {
        Point truth = sent.tag();
        caseCells = String.format(Locale.ROOT, "1,%d,%d,%.4f,%.4f", trial, tag, truth.x(), truth.y());
        for (Methods.Chain chain : chains) {
            List<Link> links = chain.estimator().estimate(sent.packet());
            scoreLinks(chain.name(), links, truth);
            chain.locators().forEach((name, locator) -> {
                scoreFix(new Series(Kind.POSITION, chain.name(), name, TRANSMITTERS), locator, links, truth);
                if (name.equals(COMPARING_LOCATOR)) {
                    scoreFewerTransmitters(chain.name(), locator, links, truth);
                }
            });
        }
        drawFromBounds(sent);
    }

    /** Takes the case that was added last, as it is with idle tags in the room. */
    void addAmongIdleTags(Channels.Case sent) {
        for (Methods.Chain chain : chains) {
            List<Link> links = chain.estimator().estimate(sent.packet());
            chain.locators()
                    .forEach((name, locator) -> scoreFix(
                            new Series(Kind.AMONG_IDLE_TAGS, chain.name(), name, TRANSMITTERS),
                            locator,
                            links,
                            sent.tag()));
        }
    }

    Map<Series, Errors> errors() {
        return errors;
    }

    /** Every single error; empty where there was no answer. */
    String csv() {
        return csv.toString();
    }

    private void scoreLinks(String estimator, List<Link> links, Point truth) {
        for (Transmitter from : SITE.transmitters()) {
            Optional<Link> link = links.stream()
                    .filter(found -> found.transmitter().equals(from.id()))
                    .findFirst();
            double rangeM = truth.distanceTo(from.position()) + truth.distanceTo(RECEIVER.position());
            double rangeErrorM = Math.abs(link.map(Link::rangeM).orElse(Double.NaN) - rangeM);
            record(new Series(Kind.RANGE, estimator, "", TRANSMITTERS), from.id(), rangeErrorM)
                    .add(rangeErrorM);
            if (!estimator.equals(WITHOUT_ANGLE)) {
                double radians = link.map(found -> found.angleRadians().orElse(Double.NaN))
                        .orElse(Double.NaN);
                double errorDeg = angleErrorDeg(radians, truth);
                record(new Series(Kind.ANGLE, estimator, "", TRANSMITTERS), from.id(), errorDeg)
                        .add(errorDeg);
            }
        }
    }

    private void scoreFewerTransmitters(String estimator, Locator locator, List<Link> links, Point truth) {
        for (int count = 1; count <= TRANSMITTERS; count++) {
            List<String> ids = SITE.transmitters().stream()
                    .limit(count)
                    .map(Transmitter::id)
                    .toList();
            List<Link> kept = links.stream()
                    .filter(link -> ids.contains(link.transmitter()))
                    .toList();
            if (estimator.equals(RANGE_ONLY_ESTIMATOR)) {
                List<Link> ranges = kept.stream()
                        .map(link -> new Link(link.transmitter(), link.rangeM(), OptionalDouble.empty(), link.snrDb()))
                        .toList();
                scoreFix(new Series(Kind.RANGE_ONLY, estimator, COMPARING_LOCATOR, count), locator, ranges, truth);
            } else if (estimator.equals(RANGE_AND_ANGLE_ESTIMATOR)) {
                scoreFix(new Series(Kind.RANGE_AND_ANGLE, estimator, COMPARING_LOCATOR, count), locator, kept, truth);
            }
        }
    }

    private void scoreFix(Series series, Locator locator, List<Link> links, Point truth) {
        Optional<Fix> fix = Methods.locate(locator, links);
        double errorM = fix.map(found -> found.position().distanceTo(truth)).orElse(Double.NaN);
        Errors tally = record(series, "", errorM);
        fix.ifPresentOrElse(found -> tally.add(errorM, found.radius95M()), () -> tally.add(errorM));
    }

    /** A bound is a variance that differs from case to case. Its curve is that of Gaussian errors which just meet it. */
    private void drawFromBounds(Channels.Case sent) {
        Errors range = of(new Series(Kind.RANGE, Series.BOUND, "", TRANSMITTERS));
        Errors angle = of(new Series(Kind.ANGLE, Series.BOUND, "", TRANSMITTERS));
        Errors position = of(new Series(Kind.POSITION, Series.BOUND, "", TRANSMITTERS));
        CramerRao.Covariance covariance = CramerRao.position(sent.tag(), RECEIVER, sent.bounds());
        for (int i = 0; i < BOUND_DRAWS; i++) {
            position.add(covariance.drawM(draws));
            for (CramerRao.LinkBound link : sent.bounds()) {
                range.add(Math.abs(Math.sqrt(link.rangeVarianceM2()) * draws.nextGaussian()));
                double sine = RECEIVER.sineToward(sent.tag()) + Math.sqrt(link.sineVariance()) * draws.nextGaussian();
                angle.add(angleErrorDeg(Math.asin(Math.max(-1, Math.min(1, sine))), sent.tag()));
            }
        }
    }

    private static double angleErrorDeg(double radians, Point truth) {
        return Math.toDegrees(Math.abs(radians - Math.asin(RECEIVER.sineToward(truth))));
    }

    /** Writes a line of the CSV, and returns the series's tally. */
    private Errors record(Series series, String transmitter, double error) {
        csv.append(String.join(
                        ",",
                        caseCells,
                        Words.of(series.kind()),
                        series.estimator(),
                        series.locator(),
                        Integer.toString(series.transmitters()),
                        transmitter,
                        series.kind().unit,
                        Double.isFinite(error) ? Float.toString((float) error) : ""))
                .append('\n');
        return of(series);
    }

    private Errors of(Series series) {
        return errors.computeIfAbsent(series, unseen -> new Errors());
    }
}
