package io.scatterloc.dsp.calibration;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.dsp.estimate.LinkEstimator;
import io.scatterloc.dsp.likelihood.EchoModels;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Setup;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts a {@link ChannelFit} and the terms that a fit of the geometry found together as a calibration. It then runs the
 * receiver's own estimators on the calibrated survey, to find their biases and what each source leaves unexplained.
 */
public final class FittedCalibration {
    /** The standard error of a Gaussian sample's median is this many median absolute deviations, over √n. */
    private static final double MEDIAN_ERROR = 1.858;

    /** Echoes alone can turn the phase that a few carriers give an element by this much. */
    private static final double ECHO_PHASE_DEG = 45;

    /** Echoes alone can shift the ranges of a few tags by this share of a resolution cell. */
    private static final double ECHO_BIAS_CELLS = 0.15;

    private final ChannelFit fit;
    private final Site site;
    private final Geometry geometry;
    private final boolean good;
    private final Calibration channels;
    private final List<Surroundings.Carrier> templates = new ArrayList<>();
    private final Equaliser equaliser;
    private final PacketCfr packet;

    /** {@code good} says whether the fit can be trusted. */
    public FittedCalibration(ChannelFit fit, Geometry geometry, boolean good) {
        this.good = good;
        this.fit = fit;
        this.geometry = geometry;
        site = fit.site;
        packet = new PacketCfr(site, fit.receiver, PacketCfr.Detail.POOLED);
        boolean matched = geometry.phaseRadians().stream().allMatch(radians -> radians == 0);
        if (matched) {
            fit.tagFit.assumeMatched();
        }
        // A poor fit of matched channels keeps nothing of the carriers, so that each packet is read from itself alone.
        boolean flawless = !good && matched;
        if (flawless && fit.carrierFit.phasesDeg().stream().allMatch(degrees -> Math.abs(degrees) < ECHO_PHASE_DEG)) {
            fit.carrierFit.assumeMatched();
        }
        // Where most places were surveyed, the direct paths give the phases more exactly than the fit of the geometry.
        boolean surveyed =
                2 * geometry.asSurveyed().stream().filter(each -> each).count() > fit.heard.size();
        if (surveyed) {
            fit.tagFit.fit(fit.viewsAt(geometry.places()), geometry.trim());
        }
        double radiansPerM = 2 * Math.PI / site.waveform().unambiguousRangeM();
        double commonM = fit.carriers.stream()
                .mapToDouble(view -> geometry.rangeBiasM().get(view.tx()))
                .average()
                .orElse(0);
        double foundM = fit.bandRadians / radiansPerM + commonM;
        double bandM =
                flawless && Math.abs(foundM) < ECHO_BIAS_CELLS * site.waveform().resolutionM() ? 0 : foundM;
        channels = new Calibration(
                Setup.of(site, fit.receiver),
                new Calibration.Fixed(
                        Statistics.round(bandM / SPEED_OF_LIGHT_M_PER_S * 1e9),
                        fit.carrierFit.channels(),
                        fit.tagFit.channels()),
                new Calibration.Phases(
                        fit.carrierFit.phasesDeg(),
                        surveyed
                                ? fit.tagFit.phasesDeg()
                                : geometry.phaseRadians().stream()
                                        .map(radians -> Statistics.round(Math.toDegrees(radians)))
                                        .toList()),
                List.of(),
                List.of(),
                Optional.empty());
        load(List.of(), new Equaliser(site, channels));
        for (View view : flawless ? List.<View>of() : fit.carriers) {
            double biasM = geometry.rangeBiasM().get(view.tx());
            templates.add(
                    template(view, biasM - commonM, fit.originRadians[view.tx()] + (biasM - bandM) * radiansPerM));
        }
        equaliser = new Equaliser(site, calibration(templates, 1, List.of(), List.of()));
    }

    /**
     * Returns the calibration.
     *
     * @param estimators those of the paper's estimators whose biases are wanted
     * @param weight is that of {@link Surroundings}
     */
    public Calibration calibration(Set<EstimatorSettings.Method> estimators, double weight) {
        Map<String, Map<String, Double>> biasesM = new HashMap<>();
        for (EstimatorSettings.Method method : estimators) {
            Site picking = site.withProcessing(site.processing().with(method).withAsPublished(false));
            LinkEstimator estimator = new LinkEstimator(picking, fit.receiver);
            IntStream.range(0, fit.heard.size())
                    .mapToObj(place -> rangeErrorsM(place, geometry.places().get(place), estimator::estimate))
                    .flatMap(errors -> errors.entrySet().stream())
                    .collect(Collectors.groupingBy(
                            Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
                    .forEach((tx, errorsM) -> biasesM.computeIfAbsent(tx, unused -> new HashMap<>())
                            .put(method.toString(), shrunkMedian(errorsM)));
        }
        List<Signature> ofTags = new ArrayList<>();
        for (int place = 0; place < fit.heard.size(); place++) {
            Survey.Heard heard = fit.heard.get(place);
            if (heard.surveyed().isPresent()) {
                Point at = surveyedPoint(place);
                load(heard.links(), equaliser);
                heard.links().forEach(view -> ofTags.add(signature(view.at(at), packet.backscatter(view.tx()))));
            }
        }
        load(List.of(), equaliser);
        return calibration(
                templates.stream()
                        .map(each -> new Surroundings.Carrier(
                                each.transmitter(),
                                each.position(),
                                each.rangeBiasM(),
                                biasesM.getOrDefault(each.transmitter(), Map.of()),
                                each.re(),
                                each.im()))
                        .toList(),
                weight,
                fit.carriers.stream()
                        .map(view -> signature(view, packet.carrier(view.tx())))
                        .toList(),
                ofTags);
    }

    public List<Residual> carrierResiduals() {
        int packets = fit.heard.stream().mapToInt(Survey.Heard::packets).sum();
        return fit.carriers.stream()
                .map(view -> new Residual(
                        view.source(),
                        packets,
                        Math.toDegrees(fit.carrierFit.path(view).phaseSpreadRadians()),
                        Double.NaN,
                        true))
                .toList();
    }

    /** Returns the residuals of the surveyed tags, each against its surveyed place. */
    public List<Residual> surveyedResiduals() {
        LikelihoodEstimator estimator = new LikelihoodEstimator(site, fit.receiver);
        List<Residual> residuals = new ArrayList<>();
        for (int i = 0; i < fit.heard.size(); i++) {
            Survey.Heard heard = fit.heard.get(i);
            if (heard.surveyed().isPresent()) {
                Point place = surveyedPoint(i);
                residuals.add(new Residual(
                        heard.tag(),
                        heard.packets(),
                        Math.toDegrees(Statistics.median(
                                heard.links(),
                                view -> fit.tagFit.path(view.at(place)).phaseSpreadRadians())),
                        Statistics.median(
                                rangeErrorsM(i, place, estimator::estimate).values(), Math::abs),
                        geometry.asSurveyed().get(i)));
            }
        }
        return residuals;
    }

    private Point surveyedPoint(int place) {
        return fit.heard
                .get(place)
                .surveyed()
                .orElseThrow()
                .orAtHeight(geometry.places().get(place).z());
    }

    /** The median is drawn toward zero by as much as it is uncertain, so that a few tags cannot add a bias of their own. */
    private static double shrunkMedian(List<Double> values) {
        double median = Statistics.median(values, value -> value);
        double variance = Math.pow(MEDIAN_ERROR * Statistics.median(values, value -> Math.abs(value - median)), 2)
                / values.size();
        return median * median > variance ? Statistics.round(median - variance / median) : 0;
    }

    /** Returns the error of each transmitter's range for one of the survey's places, if the tag there is at a point. */
    private Map<String, Double> rangeErrorsM(int place, Point at, Estimator estimator) {
        load(fit.heard.get(place).links(), equaliser);
        Map<String, Double> errorsM = new TreeMap<>();
        for (Link link : estimator.estimate(packet)) {
            site.transmitters().stream()
                    .filter(tx -> tx.id().equals(link.transmitter()))
                    .forEach(tx -> errorsM.put(
                            tx.id(),
                            link.rangeM() - at.distanceTo(tx.position()) - at.distanceTo(fit.receiver.position())));
        }
        return errorsM;
    }

    /** Makes the packet one place's mean, calibrated. */
    private void load(List<View> links, Equaliser by) {
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            packet.carrier(tx).setCount(0);
            packet.backscatter(tx).setCount(0);
        }
        fit.carriers.forEach(view -> view.response().writeTo(packet.carrier(view.tx()), view.noiseShare()));
        links.forEach(view -> view.response().writeTo(packet.backscatter(view.tx()), view.noiseShare()));
        by.apply(packet);
    }

    private Surroundings.Carrier template(View view, double biasM, double originRadians) {
        Snapshots carrier = packet.carrier(view.tx());
        MeanResponse mean = new MeanResponse(carrier.tones(), carrier.antennas());
        mean.load(carrier);
        Response response = Response.of(mean, carrier.antennas(), carrier.tones());
        response.advance(1 / Math.sqrt(response.power()), originRadians);
        response.writeTo(carrier, 0);
        List<Double> parts = IntStream.range(0, 2 * carrier.width())
                .mapToObj(i -> Statistics.round(carrier.row(0)[i]))
                .toList();
        return new Surroundings.Carrier(
                view.source(),
                view.place(),
                Statistics.round(biasM),
                Map.of(),
                parts.subList(0, carrier.width()),
                parts.subList(carrier.width(), parts.size()));
    }

    private Signature signature(View view, Snapshots calibrated) {
        return Signatures.of(view.source(), site.transmitters().get(view.tx()).id(), view.place(), calibrated)
                .orElseThrow();
    }

    private Calibration calibration(
            List<Surroundings.Carrier> carriers, double weight, List<Signature> ofCarriers, List<Signature> ofTags) {
        Surroundings surroundings = new Surroundings(
                Statistics.round(Math.toDegrees(geometry.trim().turnRadians())),
                Statistics.round(geometry.trim().stretch()),
                Statistics.round(
                        EchoModels.decayCells(fit.room) * site.waveform().resolutionM()),
                EchoModels.powerDb(fit.room),
                Statistics.round(weight),
                good,
                carriers);
        return new Calibration(
                channels.madeFor(), channels.fixed(), channels.phases(), ofCarriers, ofTags, Optional.of(surroundings));
    }
}
