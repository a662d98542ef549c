package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.SurveyedPlace;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gathers the responses from the places at which tags are heard. A tag at rest says the same thing every time, so its
 * packets are averaged into one place; a tag that moves gives a new place with each packet. A transmitter's timing and
 * phase differ from packet to packet, so both bands are first turned until the carrier lies on its mean so far.
 * Memory does not grow with the packets. One thread uses an instance.
 */
public final class Survey {
    /** More places than this hardly improve a fit, and would slow it. Surveyed tags are kept beyond it. */
    public static final int MOST_PLACES = 160;

    /** A link whose mean is more noise than this would only add noise. */
    private static final double MOST_NOISE_SHARE = 0.5;

    /** A move of a tenth of a wavelength brings the correlation of two packets' links down to about this. */
    private static final double SAME_PLACE = 0.8;

    /** On a narrow band with few elements, tags that are metres apart look alike, so two tags must match closely. */
    private static final double SAME_PLACE_OF_TWO_TAGS = 0.99;

    final Site site;
    final Receiver receiver;
    final Map<String, Point> surveyed;
    private final Set<String> heightless;

    private final int tones;
    private final int antennas;
    private final MeanResponse mean;
    private final Sum[] carriers;
    private final double[] correlation = new double[2];

    /** The oldest comes first. */
    private final List<Place> places = new ArrayList<>();

    private long placesSeen;

    /** What was heard from one place, by the first tag to be heard there. */
    record Heard(String tag, Optional<SurveyedPlace> surveyed, int packets, List<View> links) {}

    private final class Place {
        final String tag;
        final Sum[] links = sums();
        int packets = 1;

        Place(String tag) {
            this.tag = tag;
        }
    }

    /** {@code surveyed} gives the places of the tags that someone has measured, and may be empty. */
    public Survey(Site site, Receiver receiver, Map<String, Point> surveyed) {
        this(site, receiver, surveyed, Set.of());
    }

    /** {@code heightless} names the surveyed tags whose heights are to be found, since only x and y were measured. */
    public Survey(Site site, Receiver receiver, Map<String, Point> surveyed, Set<String> heightless) {
        this.heightless = Set.copyOf(heightless);
        this.site = site;
        this.receiver = receiver;
        this.surveyed = new LinkedHashMap<>(surveyed);
        tones = site.waveform().subcarriers();
        if (tones > LinkTables.MOST_TONES) {
            throw new BadInputException(
                    "calibration takes up to " + LinkTables.MOST_TONES + " subcarriers, and the site has " + tones);
        }
        antennas = receiver.array().elements();
        mean = new MeanResponse(tones, antennas);
        carriers = sums();
    }

    public Site site() {
        return site;
    }

    public Receiver receiver() {
        return receiver;
    }

    public Set<String> surveyedTags() {
        return surveyed.keySet();
    }

    /** Returns how many places are held. */
    public int places() {
        return places.size();
    }

    /** Returns how many of the places that are held have a link that is clear enough for a fit. */
    public int usablePlaces() {
        return (int) places.stream()
                .filter(place -> Arrays.stream(place.links).anyMatch(Sum::usable))
                .count();
    }

    /** Returns a survey that another thread may solve while this one grows. */
    public Survey copy() {
        Survey copy = new Survey(site, receiver, surveyed, heightless);
        copy.placesSeen = placesSeen;
        copy(carriers, copy.carriers);
        for (Place place : places) {
            Place twin = copy.new Place(place.tag);
            twin.packets = place.packets;
            copy(place.links, twin.links);
            copy.places.add(twin);
        }
        return copy;
    }

    private static void copy(Sum[] from, Sum[] empty) {
        for (int tx = 0; tx < from.length; tx++) {
            empty[tx].total.add(from[tx].total, 1, 0);
            empty[tx].weight = from[tx].weight;
            empty[tx].power = from[tx].power;
        }
    }

    /** Returns how many places have been heard, including those that newer ones have pushed out. */
    public long placesSeen() {
        return placesSeen;
    }

    /** Takes a packet to which no calibration has been applied. */
    public void add(String tag, PacketCfr packet) {
        Place now = new Place(tag);
        for (int tx = 0; tx < carriers.length; tx++) {
            // Noise that is turned to suit its own sum adds up like a signal, so a carrier must show in each packet.
            if (mean.load(packet.carrier(tx)) && (mean.count() == 1 || mean.noiseShare() < MOST_NOISE_SHARE)) {
                Response carrier = Response.of(mean, antennas, tones);
                double stepRadians = carrier.cross(carriers[tx].total).strongest();
                carrier.advance(1, stepRadians);
                double radians = carriers[tx].add(carrier, mean.count() / mean.noisePower());
                if (mean.load(packet.backscatter(tx)) && mean.count() > 1) {
                    Response link = Response.of(mean, antennas, tones);
                    link.advance(1, stepRadians);
                    now.links[tx].add(link, mean.count() / mean.noisePower(), radians);
                }
            }
        }
        if (Arrays.stream(now.links).anyMatch(link -> link.weight > 0)) {
            places.stream()
                    .filter(place -> isSame(place, now))
                    .findFirst()
                    .ifPresentOrElse(place -> merge(now, place), () -> keep(now));
        }
    }

    List<View> carrierViews() {
        List<View> views = new ArrayList<>();
        for (int tx = 0; tx < carriers.length; tx++) {
            Transmitter transmitter = site.transmitters().get(tx);
            carriers[tx].addView(transmitter.id(), transmitter.position(), tx, views);
        }
        return views;
    }

    /** Returns the places that have a usable link. Until a fit finds their places, the views lie at the receiver. */
    List<Heard> heard() {
        List<View> lit = carrierViews();
        List<Heard> all = new ArrayList<>();
        for (Place place : places) {
            List<View> views = new ArrayList<>();
            lit.forEach(
                    carrier -> place.links[carrier.tx()].addView(place.tag, receiver.position(), carrier.tx(), views));
            if (!views.isEmpty()) {
                Optional<SurveyedPlace> measured = Optional.ofNullable(surveyed.get(place.tag))
                        .map(point -> new SurveyedPlace(point, !heightless.contains(place.tag)));
                all.add(new Heard(place.tag, measured, place.packets, views));
            }
        }
        return all;
    }

    /**
     * The links' correlations are averaged as complex numbers, so that their phases count. A tag whose packets share no
     * link, because the transmitters take turns, is taken to have stayed.
     */
    private boolean isSame(Place place, Place now) {
        if (surveyed.containsKey(now.tag) || surveyed.containsKey(place.tag)) {
            return place.tag.equals(now.tag);
        }
        double most = 0;
        int shared = 0;
        for (int tx = 0; tx < carriers.length; tx++) {
            if (place.links[tx].weight > 0 && now.links[tx].weight > 0) {
                most += Math.sqrt(now.links[tx].signalShare() * place.links[tx].signalShare());
                shared++;
            }
        }
        boolean sameTag = place.tag.equals(now.tag);
        return shared > 0
                ? correlate(place, now, shared, (sameTag ? SAME_PLACE : SAME_PLACE_OF_TWO_TAGS) * most)
                : sameTag;
    }

    /** Whether the shared links' correlations add up to more than this. None exceeds 1, so one link mostly decides. */
    private boolean correlate(Place place, Place now, int shared, double least) {
        Arrays.fill(correlation, 0);
        int left = shared;
        for (int tx = 0; tx < carriers.length; tx++) {
            Sum then = place.links[tx];
            Sum link = now.links[tx];
            if (then.weight > 0 && link.weight > 0) {
                link.total.addDot(then.total, 1 / (tones * antennas * Math.sqrt(link.power * then.power)), correlation);
                left--;
                if (!(Math.sqrt(correlation[0] * correlation[0] + correlation[1] * correlation[1]) + left > least)) {
                    return false;
                }
            }
        }
        return true;
    }

    private void merge(Place now, Place into) {
        into.packets++;
        for (int tx = 0; tx < carriers.length; tx++) {
            Sum link = now.links[tx];
            if (link.weight > 0) {
                link.total.advance(1 / link.weight, 0);
                into.links[tx].add(link.total, link.weight);
            }
        }
    }

    /** When all room is taken, the tag with the most places loses its oldest, so that one walker cannot crowd out the rest. */
    private void keep(Place now) {
        places.add(now);
        placesSeen++;
        if (places.size() > MOST_PLACES) {
            Map<String, Long> held =
                    places.stream().collect(Collectors.groupingBy(place -> place.tag, Collectors.counting()));
            long most = Collections.max(held.values());
            places.stream()
                    .filter(place -> !surveyed.containsKey(place.tag) && held.getOrDefault(place.tag, 0L) == most)
                    .findFirst()
                    .ifPresent(places::remove);
        }
    }

    private Sum[] sums() {
        return site.transmitters().stream().map(unused -> new Sum()).toArray(Sum[]::new);
    }

    /** A coherent sum, in which each packet counts by the inverse of its noise. The sum's noise power is its weight. */
    private final class Sum {
        final Response total = new Response(antennas, tones);
        double weight;
        double power;

        /** Adds a response in phase with the sum so far, and returns the phase by which it was turned. */
        double add(Response response, double share) {
            double radians = total.cross(response).radians(0);
            add(response, share, radians);
            return radians;
        }

        void add(Response response, double share, double radians) {
            total.add(response, share * Math.cos(radians), share * Math.sin(radians));
            weight += share;
            power = total.power();
        }

        double signalShare() {
            return Math.max(1 - MOST_NOISE_SHARE, 1 - weight / power);
        }

        boolean usable() {
            return weight > 0 && weight / power < MOST_NOISE_SHARE;
        }

        void addView(String source, Point place, int tx, List<View> views) {
            if (usable()) {
                Response unit = total.copy();
                unit.advance(1 / Math.sqrt(power), 0);
                views.add(new View(source, place, tx, unit, weight / power));
            }
        }
    }
}
