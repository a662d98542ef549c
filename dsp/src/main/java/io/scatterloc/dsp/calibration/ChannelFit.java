package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.SitePrior;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.cfr.TemplateMatch;
import io.scatterloc.dsp.likelihood.EchoModels;
import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.calibration.SurveyedPlace;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkPeak;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The half of a calibration that reads responses: each channel's gain, delay and ripple, the carriers' edges, and the
 * room's echo model. It tabulates the links for a fit of the geometry, and improves with the places that this fit finds.
 * It copies what it needs of a survey. One thread uses an instance.
 */
public final class ChannelFit {
    private static final double DEAD_CHANNEL_DB = -15;

    /** The links' power-delay profile is read at this many delays to a resolution cell. */
    private static final int STEPS_PER_CELL = 4;

    /** The shortest paths lie about where that profile first rises to this share of its peak. */
    private static final double ONSET_SHARE = 0.5;

    final Site site;
    final Receiver receiver;
    final List<View> carriers;
    final List<Survey.Heard> heard;
    final BandFit carrierFit;
    final BandFit tagFit;

    /** For each transmitter, the delay at which a tag on its baseline is expected, as a phase step from tone to tone. */
    final double[] originRadians;

    /** The part of those delays that the tags' band has beyond the carriers'. */
    double bandRadians;

    int room = EchoModels.FIRST_GUESS;

    private final LinkTables tables;
    private final Snapshots snapshots;
    private final MeanResponse mean;

    /** Where each place was found to be. It is empty until the first {@link #refine}. */
    private List<Point> places = List.of();

    /** Sets a link's peak. That is its envelope's until the channels' phases are known. */
    private UnaryOperator<LinkLikelihood> peaks =
            link -> link.withPeak(link.envelope().peak());

    /** The tables will reach {@code marginCells} resolution cells beyond the possible ranges. */
    public ChannelFit(Survey survey, double marginCells) {
        site = survey.site;
        receiver = survey.receiver;
        carriers = survey.carrierViews();
        heard = survey.heard();
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        tables = new LinkTables(site, receiver, new Steering(receiver, site.backscatterHz()).pairwise(), marginCells);
        carrierFit = new BandFit(site, receiver, tables.models(), false);
        tagFit = new BandFit(site, receiver, tables.models(), true);
        originRadians = new double[site.transmitters().size()];
        snapshots = new Snapshots(1, tones, antennas);
        mean = new MeanResponse(tones, antennas);
    }

    /** Returns the surveyed place, if any, of each place that was heard. All other lists have this order. */
    public List<Optional<SurveyedPlace>> surveyed() {
        return heard.stream().map(Survey.Heard::surveyed).toList();
    }

    /**
     * Fits what needs no places, or throws {@link BadInputException} if a channel is dead. The carriers' edges are sought
     * in their transmitters' directions, as an array with this trim sees them.
     */
    public void start(ArrayTrim trim) {
        room = EchoModels.FIRST_GUESS;
        carrierFit.fit(carriers, trim);
        tagFit.fitBlindly(
                heard.stream().flatMap(place -> place.links().stream()).toList());
        refuseDeadChannels(carrierFit, receiver.carrierChannels());
        refuseDeadChannels(tagFit, receiver.backscatterChannels());
        carriers.forEach(view -> originRadians[view.tx()] = carrierFit.path(view).edgeRadians);
        bandRadians = roughBandRadians();
        carriers.forEach(view -> originRadians[view.tx()] += bandRadians);
        chooseRoom(
                heard.stream().flatMap(place -> place.links().stream()).toList(),
                (view, link) -> link.envelope().peak());
        // Free phases and a free range each take some echo for the direct path, so this room is too quiet.
        expectMoreEchoes();
        expectMoreEchoes();
    }

    /** Fits the channels and the room again, now that each place is known. */
    public void refine(Geometry geometry) {
        places = geometry.places();
        List<View> views = viewsAt(places);
        Steering steering = new Steering(receiver, site.backscatterHz())
                .behind(geometry.phaseRadians().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .trimmed(geometry.trim());
        peaks = new LinkPeak(steering)::find;
        tagFit.fit(views, geometry.trim());
        float[] harmonics = new float[steering.terms()];
        chooseRoom(views, (view, link) -> {
            Point at = view.place();
            steering.harmonics(at.x(), at.y(), at.z(), harmonics, 0);
            double rangeM =
                    at.distanceTo(site.transmitters().get(view.tx()).position()) + at.distanceTo(receiver.position());
            return link.at(rangeM + geometry.rangeBiasM().get(view.tx()), harmonics, 0);
        });
        carrierFit.fit(carriers, geometry.trim());
    }

    /** Takes the room with the next higher echo power. */
    public void expectMoreEchoes() {
        room = EchoModels.louder(room);
    }

    /**
     * Takes all but the phases from an earlier calibration, in place of {@link #start}. The links then have no bias.
     * Returns the carrier channels' present phases in degrees, or nothing if a carrier is no longer as it was.
     */
    public Optional<List<Double>> resume(Calibration earlier, Surroundings surroundings) {
        carrierFit.adopt(earlier.fixed().carrier());
        tagFit.adopt(earlier.fixed().backscatter());
        room = EchoModels.nearest(
                surroundings.echoDecayM() / site.waveform().resolutionM(), surroundings.echoPowerDb());
        SitePrior prior = new SitePrior(site, surroundings);
        TemplateMatch match = new TemplateMatch(snapshots.tones(), snapshots.antennas());
        Series phasors = new Series(snapshots.antennas());
        for (View view : carriers) {
            carrierFit.levelled(view).writeTo(snapshots, 0);
            if (!prior.knows(view.tx())
                    || !mean.load(snapshots)
                    || match.match(mean, prior.template(view.tx())) < TemplateMatch.SAME_CHANNEL) {
                return Optional.empty();
            }
            originRadians[view.tx()] = 2
                    * Math.PI
                    * (match.delayTurns()
                            + earlier.fixed().bandDelayNs()
                                    * 1e-9
                                    * site.waveform().spacingHz());
            for (int m = 0; m < phasors.re.length; m++) {
                phasors.re[m] += Math.cos(match.phaseRadians(m) - match.phaseRadians(0));
                phasors.im[m] += Math.sin(match.phaseRadians(m) - match.phaseRadians(0));
            }
        }
        return Optional.of(IntStream.range(0, phasors.re.length)
                .mapToObj(m -> Statistics.round(Math.toDegrees(Math.atan2(phasors.im[m], phasors.re[m]))))
                .toList());
    }

    /** Returns the share of one leg's power that its echoes have. */
    public double echoShare() {
        return 1 / (1 + Math.pow(10, -EchoModels.powerDb(room) / 10));
    }

    /**
     * Returns each place's links by their transmitter's index. The channels' phases are still in them, so each has a
     * baseline for every pair of elements, and its envelope's peak.
     */
    public List<Map<Integer, LinkLikelihood>> links() {
        return IntStream.range(0, heard.size())
                .mapToObj(place -> {
                    Map<Integer, LinkLikelihood> links = new TreeMap<>();
                    for (View view : heard.get(place).links()) {
                        links.put(view.tx(), peaks.apply(tabulate(view, asLocated(view, place), room)));
                    }
                    return links;
                })
                .toList();
    }

    /**
     * Returns a link as the locator will read it, so that the biases suit the locator. For any array but an even line, it
     * takes out how much sooner the wave reaches each element. Left in, the soonest element makes a range read short.
     */
    private Response asLocated(View view, int place) {
        return places.isEmpty() || receiver.array().isEvenLine()
                ? tagFit.levelled(view)
                : tagFit.aligned(view.at(places.get(place)));
    }

    List<View> viewsAt(List<Point> found) {
        return IntStream.range(0, heard.size())
                .boxed()
                .flatMap(i -> heard.get(i).links().stream().map(view -> view.at(found.get(i))))
                .toList();
    }

    private LinkLikelihood tabulate(View view, Response levelled, int trialRoom) {
        levelled.writeTo(snapshots, view.noiseShare() * levelled.power());
        mean.load(snapshots);
        return tables.tabulate(view.tx(), mean, originRadians[view.tx()] / (2 * Math.PI), trialRoom, 1);
    }

    /** Takes the room under which the tags' links are likeliest, each read off its table in the given way. */
    private void chooseRoom(List<View> views, ToDoubleBiFunction<View, LinkLikelihood> logLikelihood) {
        List<Response> levelled = views.stream().map(tagFit::aligned).toList();
        room = tables.models()
                .climb(
                        room,
                        trial -> IntStream.range(0, views.size())
                                .mapToDouble(i -> logLikelihood.applyAsDouble(
                                        views.get(i), tabulate(views.get(i), levelled.get(i), trial)))
                                .sum());
    }

    /**
     * The delay between the bands may be of any size, so it is first found on the whole circle of delays, as the onset
     * of the links' mean power. An onset among the ranges that the area allows needs no delay to explain it.
     */
    private double roughBandRadians() {
        int tones = site.waveform().subcarriers();
        double[] profile = new double[tones * STEPS_PER_CELL];
        double stepRadians = 2 * Math.PI / profile.length;
        for (Survey.Heard place : heard) {
            place.links().forEach(view -> tagFit.levelled(view).addDelayProfile(originRadians[view.tx()], profile));
        }
        int onset = 0;
        for (int i = 1; i < profile.length; i++) {
            onset = profile[i] > profile[onset] ? i : onset;
        }
        double least = ONSET_SHARE * profile[onset];
        for (int i = 0; i < profile.length && profile[Math.floorMod(onset - 1, profile.length)] > least; i++) {
            onset--;
        }
        double radians = Math.IEEEremainder(onset * stepRadians, 2 * Math.PI);
        double mostExcessM = site.transmitters().stream()
                .mapToDouble(tx -> site.area().longestPathM(tx.position(), receiver.position())
                        - tx.position().distanceTo(receiver.position()))
                .min()
                .orElseThrow();
        double lengthM = radians / (2 * Math.PI) * site.waveform().unambiguousRangeM();
        double cellM = site.waveform().resolutionM();
        return lengthM > -1.5 * cellM && lengthM < Math.min(1.5 * cellM, cellM + mostExcessM) ? 0 : radians;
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
}
