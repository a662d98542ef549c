package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.calibration.CarrierHistory.Span;
import io.scatterloc.dsp.calibration.Moved.Radio;
import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.SitePrior;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Says which radio was moved or turned, by comparing the carriers with those that a calibration kept.
 *
 * <p>A transmitter that moves by a wavelength or more gets other echoes and another bearing, and the other carriers stay.
 * An array that moves or turns changes all carriers, each in its own way. A reopen or a drift gives each element one new
 * phase for all carriers, which is fitted and left out. One thread uses an instance.
 *
 * <p>The thresholds are shares of a carrier's power. They lie between what three walkers leave in a span and what a move
 * of 1 m or a turn of 10° does, in simulated rooms from bare to metal.
 */
public final class MoveCheck {
    /** A moved transmitter loses at least this share of its echoes. A person adds an echo, and leaves the others. */
    private static final double LOST_ECHOES = 0.4;

    /** With less change than this, a carrier's echoes do not count as lost, however few it had. */
    private static final double LEAST_LOSS = 0.03;

    /** A turn of 10° changes the carriers by 0.015 or more on average, even with the most changed one left out. */
    private static final double LEAST_ARRAY_CHANGE = 0.012;

    /** This is a phase error of 2.5° rms over the elements. */
    private static final double LEAST_BEARING_CHANGE = 0.002;

    /** A transmitter's change of bearing is its own if it is this many times that of the others. */
    private static final double BEARING_CONTRAST = 10;

    /** The same for its loss of echoes, in which a turn of the array can differ twentyfold between carriers. */
    private static final double LOSS_CONTRAST = 25;

    /** The strongest path is sought on this many delays in each resolution cell, which misses 0.1% of its power. */
    private static final int DELAYS_PER_CELL = 32;

    private final Site site;
    private final Radio array;
    private final Equaliser equaliser;
    private final PacketCfr packet;
    private final MeanResponse mean;
    private final Map<Integer, Template> templates = new TreeMap<>();

    private record Template(Response response, double echoes) {}

    public MoveCheck(Site site, Receiver receiver, Calibration calibration) {
        this.site = site;
        array = new Radio(receiver.id(), true);
        equaliser = new Equaliser(site, calibration);
        packet = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        mean = new MeanResponse(tones, antennas);
        equaliser.apply(packet);
        SitePrior prior = packet.prior();
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            if (prior.knows(tx)) {
                Response response = new Response(antennas, tones);
                for (int i = 0; i < tones * antennas; i++) {
                    response.re[i % antennas][i / antennas] = prior.template(tx)[i];
                    response.im[i % antennas][i / antennas] = prior.template(tx)[tones * antennas + i];
                }
                templates.put(tx, new Template(response, echoes(response)));
            }
        }
    }

    /** Compares with this span from now on, in place of the calibration's carriers. */
    public void startFrom(Span span) {
        templates.clear();
        calibrated(span).forEach((tx, response) -> templates.put(tx, new Template(response, echoes(response))));
    }

    /** Returns whether the span has every carrier that is being compared, and others too. */
    public boolean isOutgrownBy(Span span) {
        return span.carriers.size() > templates.size() && span.carriers.keySet().containsAll(templates.keySet());
    }

    /** Returns whether there are enough carriers to compare with. A version 1 calibration has none. */
    public boolean canJudge() {
        return templates.size() >= 2;
    }

    /** Returns what all of the spans say, so that a change must last through them. */
    public Moved judge(List<Span> spans) {
        return spans.stream().map(this::judge).reduce(Moved::and).orElse(Moved.UNKNOWN);
    }

    private Moved judge(Span span) {
        List<CarrierChange> heard = changes(span);
        // One carrier alone cannot say which of its ends has moved.
        if (heard.size() < 2) {
            return Moved.UNKNOWN;
        }
        List<CarrierChange> moved = heard.stream().filter(MoveCheck::lostEchoes).toList();
        List<CarrierChange> rest = without(heard, moved);
        if (isArray(moved, rest)) {
            return new Moved(List.of(array), List.of());
        }
        List<Radio> radios = new ArrayList<>();
        List<Radio> inPlace = new ArrayList<>();
        for (CarrierChange carrier : heard) {
            Radio radio = new Radio(site.transmitters().get(carrier.tx).id(), false);
            List<CarrierChange> others = without(rest, List.of(carrier));
            if (moved.contains(carrier) || changedBearing(carrier, others)) {
                radios.add(radio);
            } else if (!others.isEmpty() && total(carrier, others) < LEAST_ARRAY_CHANGE) {
                inPlace.add(radio);
            }
        }
        if (inPlace.size() >= 2 && 2 * inPlace.size() > heard.size()) {
            inPlace.add(array);
        }
        return new Moved(radios, inPlace);
    }

    private List<CarrierChange> changes(Span span) {
        List<CarrierChange> changes = new ArrayList<>();
        calibrated(span).forEach((tx, now) -> {
            Template kept = templates.get(tx);
            if (kept != null) {
                changes.add(new CarrierChange(tx, now, kept.response(), kept.echoes()));
            }
        });
        return changes;
    }

    private Map<Integer, Response> calibrated(Span span) {
        span.carriers.forEach((tx, response) -> response.writeTo(packet.carrier(tx), 0));
        equaliser.apply(packet);
        Map<Integer, Response> all = new TreeMap<>();
        span.carriers.forEach((tx, raw) -> {
            if (mean.load(packet.carrier(tx))) {
                all.put(tx, Response.of(mean, raw.antennas, raw.tones));
            }
        });
        return all;
    }

    /** Returns whether the change is the array's, given the carriers that lost their echoes and the rest. */
    private static boolean isArray(List<CarrierChange> lost, List<CarrierChange> rest) {
        if (rest.size() < lost.size()) {
            return true;
        }
        if (lost.isEmpty()) {
            return shared(rest, MoveCheck::meanChange) > LEAST_ARRAY_CHANGE
                    || shared(rest, MoveCheck::bareBearing) > LEAST_BEARING_CHANGE / 2;
        }
        double unchanged = lost.stream().mapToDouble(each -> each.shape).min().orElseThrow() / LOSS_CONTRAST;
        // The array is a likelier cause than two transmitters at once, so two are named only if the rest are very
        // still.
        return meanChange(rest) > (lost.size() > 1 ? unchanged : Math.max(unchanged, LEAST_ARRAY_CHANGE));
    }

    private static boolean lostEchoes(CarrierChange carrier) {
        return carrier.shape > Math.max(LEAST_LOSS, LOST_ECHOES * carrier.echoes);
    }

    /** A carrier with few echoes has little to lose, and its phases across the array show a move. */
    private static boolean changedBearing(CarrierChange carrier, List<CarrierChange> others) {
        if (others.size() < 2) {
            return false;
        }
        double bearing = carrier.bearing(CarrierChange.channelRadians(others));
        double background = meanBearing(others);
        // Someone who stands in the room changes every carrier's shape, so a change of shape counts only if it is
        // alone.
        return bearing > LEAST_BEARING_CHANGE
                && (bearing > 2 * carrier.shape
                        ? bearing > BEARING_CONTRAST * background
                        : bearing + carrier.shape > LOSS_CONTRAST * (background + meanShape(others)));
    }

    private static double meanShape(List<CarrierChange> carriers) {
        return carriers.stream().mapToDouble(each -> each.shape).average().orElseThrow();
    }

    /** Returns a change of these carriers. Of three or more, the one that explains most of it is left out. */
    private static double shared(List<CarrierChange> carriers, ToDoubleFunction<List<CarrierChange>> change) {
        return carriers.size() < 3
                ? change.applyAsDouble(carriers)
                : carriers.stream()
                        .mapToDouble(each -> change.applyAsDouble(without(carriers, List.of(each))))
                        .min()
                        .orElseThrow();
    }

    private static double meanChange(List<CarrierChange> carriers) {
        // The array's move can only change echoes that were there. New ones are of something that stands near it.
        double shape = carriers.stream()
                .mapToDouble(each -> Math.min(each.shape, each.echoes))
                .average()
                .orElseThrow();
        return shape + meanBearing(carriers);
    }

    /** Returns the change of bearing beyond what a new echo would bring, which changes the shape about as much. */
    private static double bareBearing(List<CarrierChange> carriers) {
        return meanBearing(carriers) - 2 * meanShape(carriers);
    }

    private static double meanBearing(List<CarrierChange> carriers) {
        double[] channels = CarrierChange.channelRadians(carriers);
        return carriers.stream()
                .mapToDouble(each -> each.bearing(channels))
                .average()
                .orElseThrow();
    }

    private static double total(CarrierChange carrier, List<CarrierChange> others) {
        return carrier.shape + carrier.bearing(CarrierChange.channelRadians(others));
    }

    private static List<CarrierChange> without(List<CarrierChange> all, List<CarrierChange> some) {
        return all.stream().filter(each -> !some.contains(each)).toList();
    }

    private static double echoes(Response template) {
        double[] profile = new double[DELAYS_PER_CELL * template.tones];
        template.addDelayProfile(0, profile);
        double all = template.power() * template.antennas * template.tones * template.tones;
        return 1 - Arrays.stream(profile).max().orElseThrow() / all;
    }
}
