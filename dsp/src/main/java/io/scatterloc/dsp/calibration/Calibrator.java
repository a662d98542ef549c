package io.scatterloc.dsp.calibration;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.calibration.Solution.Residual;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LikelihoodEstimator;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Setup;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Solves a survey: the carrier channels from the transmitters, the others from the tags, and then the band delay. */
public final class Calibrator {
    /** With fewer, neither echoes nor a wrong place could be outvoted. */
    public static final int FEWEST_TAGS = 6;

    /** A tag is left out if a residual is this many times the median, and also more than matters. */
    private static final double OUTLIER_RATIO = 5;

    private static final double HARMLESS_DEG = 15;
    private static final double HARMLESS_CELLS = 0.15;

    /** Median residuals above these are not a room's doing. A resolution cell is c / bandwidth. */
    private static final double MOST_DEG = 30;

    private static final double MOST_CELLS = 0.3;
    private static final double DEAD_CHANNEL_DB = -15;
    private static final int RANGE_ROUNDS = 2;

    private final Survey survey;
    private final Site site;
    private final Receiver receiver;
    private final double cellM;
    private final List<View> carriers;
    private final Map<String, List<View>> tags = new LinkedHashMap<>();
    private final BandFit carrierFit;
    private final BandFit tagFit;
    private final LikelihoodEstimator estimator;
    private final PacketCfr packet;

    private Calibrator(Survey survey) {
        this.survey = survey;
        site = survey.site;
        receiver = survey.receiver;
        cellM = site.waveform().unambiguousRangeM() / site.waveform().subcarriers();
        carriers = survey.carrierViews();
        for (View view : survey.tagViews()) {
            tags.computeIfAbsent(view.source(), unused -> new ArrayList<>()).add(view);
        }
        carrierFit = new BandFit(site, receiver, false);
        tagFit = new BandFit(site, receiver, true);
        estimator = new LikelihoodEstimator(site, receiver);
        packet = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
    }

    /** Solves, or throws {@link BadInputException} if the survey is too small, or no calibration explains it. */
    public static Solution solve(Survey survey) {
        return new Calibrator(survey).solve();
    }

    private Solution solve() {
        if (tags.size() < FEWEST_TAGS) {
            throw new BadInputException("only " + tags.size() + " of the " + survey.places.size()
                    + " surveyed tags were heard well enough, and calibration needs " + FEWEST_TAGS
                    + "; check the ids, survey more tags, or record for longer");
        }
        carrierFit.fit(carriers);
        Solution solution = solveWith(tags.keySet());
        double mostDeg = Math.max(HARMLESS_DEG, OUTLIER_RATIO * solution.phaseResidualDeg());
        double mostM = Math.max(HARMLESS_CELLS * cellM, OUTLIER_RATIO * solution.rangeResidualM());
        Set<String> fitting = solution.tags().stream()
                .filter(tag -> tag.phaseDeg() <= mostDeg && tag.rangeM() <= mostM)
                .map(Residual::source)
                .collect(Collectors.toSet());
        if (fitting.size() < FEWEST_TAGS) {
            throw new BadInputException("only " + fitting.size() + " of the " + tags.size()
                    + " tags heard agree with their surveyed places, and calibration needs " + FEWEST_TAGS
                    + "; check the places, or survey more tags");
        }
        if (fitting.size() < tags.size()) {
            solution = solveWith(fitting);
        }
        if (!(solution.phaseResidualDeg() <= MOST_DEG && solution.rangeResidualM() <= MOST_CELLS * cellM)) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "no calibration fits: the median tag is left %.0f degrees and %.1f m off. Check the surveyed"
                            + " places, the radios' positions, the array's axis and the order of its channels",
                    solution.phaseResidualDeg(),
                    solution.rangeResidualM()));
        }
        return solution;
    }

    private Solution solveWith(Set<String> used) {
        List<View> views = tags.values().stream()
                .flatMap(List::stream)
                .filter(view -> used.contains(view.source()))
                .toList();
        tagFit.fit(views);
        refuseDeadChannels(carrierFit, receiver.carrierChannels());
        refuseDeadChannels(tagFit, receiver.backscatterChannels());
        double bandDelayNs = edgeDelayNs(views);
        for (int round = 0; round < RANGE_ROUNDS; round++) {
            Equaliser equaliser = new Equaliser(site, calibration(bandDelayNs, List.of(), List.of()));
            List<Double> errorsM = new ArrayList<>();
            tags.forEach(
                    (tag, links) -> errorsM.addAll(used.contains(tag) ? rangeErrorsM(links, equaliser) : List.of()));
            bandDelayNs += errorsM.isEmpty() ? 0 : Statistics.median(errorsM, m -> m) / SPEED_OF_LIGHT_M_PER_S * 1e9;
        }
        return describe(bandDelayNs, used);
    }

    private static void refuseDeadChannels(BandFit fit, List<Integer> numbers) {
        List<Calibration.ChannelResponse> channels = fit.channels();
        double strongestDb = channels.stream()
                .mapToDouble(Calibration.ChannelResponse::gainDb)
                .max()
                .orElseThrow();
        for (int m = 0; m < channels.size(); m++) {
            double belowDb = channels.get(m).gainDb() - strongestDb;
            if (!(belowDb > DEAD_CHANNEL_DB)) {
                throw new BadInputException("channel " + numbers.get(m) + " is " + Math.round(-belowDb)
                        + " dB weaker than the best of its band; check its antenna and cable");
            }
        }
    }

    /** A first band delay, from the direct paths' edges. It may be of any size, so it is found on the circle of delay. */
    private double edgeDelayNs(List<View> views) {
        double[] carrierEdges = new double[site.transmitters().size()];
        carriers.forEach(view -> carrierEdges[view.tx()] = carrierFit.path(view).edgeRadians);
        List<Double> lags = new ArrayList<>();
        for (View view : views) {
            Point from = site.transmitters().get(view.tx()).position();
            double excessM = rangeM(view) - from.distanceTo(receiver.position());
            lags.add(tagFit.path(view).edgeRadians
                    - carrierEdges[view.tx()]
                    - 2 * Math.PI * excessM / site.waveform().unambiguousRangeM());
        }
        double mean = Math.atan2(
                lags.stream().mapToDouble(Math::sin).sum(),
                lags.stream().mapToDouble(Math::cos).sum());
        double radians = mean + Statistics.median(lags, lag -> Math.IEEEremainder(lag - mean, 2 * Math.PI));
        return radians / (2 * Math.PI * site.waveform().spacingHz()) * 1e9;
    }

    /** The errors of the ranges that the receiver itself would give for one tag. */
    private List<Double> rangeErrorsM(List<View> links, Equaliser equaliser) {
        load(links, equaliser);
        List<Double> errorsM = new ArrayList<>();
        for (Link link : estimator.estimate(packet)) {
            links.stream()
                    .filter(view -> site.transmitters().get(view.tx()).id().equals(link.transmitter()))
                    .forEach(view -> errorsM.add(link.rangeM() - rangeM(view)));
        }
        return errorsM;
    }

    private double rangeM(View view) {
        return view.place().distanceTo(site.transmitters().get(view.tx()).position())
                + view.place().distanceTo(receiver.position());
    }

    /** Makes the packet one tag's mean, calibrated. */
    private void load(List<View> links, Equaliser equaliser) {
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            packet.carrier(tx).setCount(0);
            packet.backscatter(tx).setCount(0);
        }
        carriers.forEach(view -> view.response().writeTo(packet.carrier(view.tx()), view.noiseShare()));
        links.forEach(view -> view.response().writeTo(packet.backscatter(view.tx()), view.noiseShare()));
        equaliser.apply(packet);
    }

    private Solution describe(double bandDelayNs, Set<String> used) {
        Equaliser equaliser = new Equaliser(site, calibration(bandDelayNs, List.of(), List.of()));
        List<Residual> tagResiduals = new ArrayList<>();
        List<Signature> tagSignatures = new ArrayList<>();
        tags.forEach((tag, links) -> {
            tagResiduals.add(new Residual(
                    tag,
                    survey.packets(tag),
                    Math.toDegrees(
                            Statistics.median(links, view -> tagFit.path(view).phaseSpreadRadians())),
                    Statistics.median(rangeErrorsM(links, equaliser), Math::abs),
                    used.contains(tag)));
            links.forEach(view -> tagSignatures.add(signature(view, false)));
        });
        int packets = tagResiduals.stream().mapToInt(Residual::packets).sum();
        List<Residual> carrierResiduals = carriers.stream()
                .map(view -> new Residual(
                        view.source(),
                        packets,
                        Math.toDegrees(carrierFit.path(view).phaseSpreadRadians()),
                        Double.NaN,
                        true))
                .toList();
        return new Solution(
                calibration(
                        bandDelayNs,
                        carriers.stream().map(view -> signature(view, true)).toList(),
                        tagSignatures),
                carrierResiduals,
                tagResiduals,
                survey.places.keySet().stream()
                        .filter(tag -> !tags.containsKey(tag))
                        .toList());
    }

    /** From the packet as it was last loaded. */
    private Signature signature(View view, boolean carrier) {
        Transmitter transmitter = site.transmitters().get(view.tx());
        return Signatures.of(
                        view.source(),
                        transmitter.id(),
                        view.place(),
                        carrier ? packet.carrier(view.tx()) : packet.backscatter(view.tx()))
                .orElseThrow();
    }

    private Calibration calibration(double bandDelayNs, List<Signature> ofCarriers, List<Signature> ofTags) {
        return new Calibration(
                Setup.of(site, receiver),
                new Calibration.Fixed(Statistics.round(bandDelayNs), carrierFit.channels(), tagFit.channels()),
                new Calibration.Phases(carrierFit.phasesDeg(), tagFit.phasesDeg()),
                ofCarriers,
                ofTags);
    }
}
