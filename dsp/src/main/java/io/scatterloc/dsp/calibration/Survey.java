package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Averages the packets of surveyed tags. A transmitter's timing differs from packet to packet, so both bands are first
 * turned until the carrier lies on its mean so far. Memory does not grow with the capture. One thread uses an instance.
 */
public final class Survey {
    /** The fit's matrices have a row for each tone of each antenna. */
    private static final int MOST_TONES = 128;

    /** A link whose mean is more noise than this would only add noise. */
    private static final double MOST_NOISE_SHARE = 0.5;

    final Site site;
    final Receiver receiver;
    final Map<String, Point> places;

    private final int tones;
    private final int antennas;
    private final MeanResponse mean;
    private final Sum[] carriers;
    private final Map<String, Sum[]> tags = new TreeMap<>();
    private final Map<String, Integer> packets = new TreeMap<>();

    public Survey(Site site, Receiver receiver, Map<String, Point> places) {
        this.site = site;
        this.receiver = receiver;
        this.places = new LinkedHashMap<>(places);
        tones = site.waveform().subcarriers();
        if (tones > MOST_TONES) {
            throw new BadInputException(
                    "calibration takes up to " + MOST_TONES + " subcarriers, and the site has " + tones);
        }
        antennas = receiver.array().elements();
        mean = new MeanResponse(tones, antennas);
        carriers = sums();
    }

    /** Takes an uncalibrated packet, and ignores it unless its tag is surveyed. */
    public void add(String tag, PacketCfr packet) {
        if (!places.containsKey(tag)) {
            return;
        }
        packets.merge(tag, 1, Integer::sum);
        Sum[] links = tags.computeIfAbsent(tag, unused -> sums());
        for (int tx = 0; tx < carriers.length; tx++) {
            if (mean.load(packet.carrier(tx))) {
                Response carrier = Response.of(mean, antennas, tones);
                double stepRadians = carrier.cross(carriers[tx].total).strongest();
                carriers[tx].add(carrier, stepRadians);
                if (mean.load(packet.backscatter(tx)) && mean.count() > 1) {
                    links[tx].add(Response.of(mean, antennas, tones), stepRadians);
                }
            }
        }
    }

    int packets(String tag) {
        return packets.getOrDefault(tag, 0);
    }

    List<View> carrierViews() {
        List<View> views = new ArrayList<>();
        for (int tx = 0; tx < carriers.length; tx++) {
            var transmitter = site.transmitters().get(tx);
            carriers[tx].addView(transmitter.id(), transmitter.position(), tx, views);
        }
        return views;
    }

    /** Only those whose carrier has a view too. */
    List<View> tagViews() {
        List<View> views = new ArrayList<>();
        List<View> lit = carrierViews();
        places.forEach((tag, place) -> {
            Sum[] links = tags.get(tag);
            if (links != null) {
                lit.forEach(carrier -> links[carrier.tx()].addView(tag, place, carrier.tx(), views));
            }
        });
        return views;
    }

    private Sum[] sums() {
        return site.transmitters().stream().map(unused -> new Sum()).toArray(Sum[]::new);
    }

    /** A coherent sum, in which each packet counts by the inverse of its noise. */
    private final class Sum {
        final Response total = new Response(antennas, tones);
        private double weight;

        void add(Response response, double stepRadians) {
            response.advance(1, stepRadians);
            double radians = total.cross(response).radians(0);
            double share = mean.count() / mean.noisePower();
            total.add(response, share * Math.cos(radians), share * Math.sin(radians));
            weight += share;
        }

        void addView(String source, Point place, int tx, List<View> views) {
            double power = total.power();
            if (weight > 0 && weight / power < MOST_NOISE_SHARE) {
                Response unit = total.copy();
                unit.advance(1 / Math.sqrt(power), 0);
                views.add(new View(source, place, tx, unit, weight / power));
            }
        }
    }
}
