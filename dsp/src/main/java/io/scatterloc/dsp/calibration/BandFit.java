package io.scatterloc.dsp.calibration;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.likelihood.EchoForms;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The channels of one band, fitted to views from known directions. Cross-spectra between antennas give a start that needs
 * no guess. Then each round finds every view's direct path, and moves the channels to where those paths are likeliest.
 */
final class BandFit {
    private static final int ROUNDS = 5;
    private static final double DB_PER_NEPER = 20 / Math.log(10);

    private final Site site;
    private final Receiver receiver;
    private final double centreHz;
    private final int antennas;
    private final int tones;
    private final EchoForms forms;
    private final IdentityHashMap<View, Integer> rooms = new IdentityHashMap<>();
    private final double[] gainNepers;
    private final double[] phaseRadians;
    private final double[] delaySeconds;
    private Response ripple;

    BandFit(Site site, Receiver receiver, boolean backscatter) {
        this.site = site;
        this.receiver = receiver;
        centreHz = site.waveform().centerHz() + (backscatter ? site.tag().shiftHz() : 0);
        antennas = receiver.array().elements();
        tones = site.waveform().subcarriers();
        forms = new EchoForms(tones, antennas, backscatter);
        gainNepers = new double[antennas];
        phaseRadians = new double[antennas];
        delaySeconds = new double[antennas];
        ripple = new Response(antennas, tones);
    }

    /** Starts afresh. */
    void fit(List<View> views) {
        Arrays.fill(gainNepers, 0);
        Arrays.fill(phaseRadians, 0);
        Arrays.fill(delaySeconds, 0);
        ripple = new Response(antennas, tones);
        start(views);
        fitRipple(views);
        for (int round = 0; round < ROUNDS && antennas > 1; round++) {
            refine(views);
        }
    }

    /** As the channels now stand. */
    DirectPath path(View view) {
        DirectPath path =
                new DirectPath(steered(view), view.noiseShare(), forms, rooms.getOrDefault(view, EchoForms.FIRST_ROOM));
        rooms.put(view, path.room);
        return path;
    }

    List<ChannelResponse> channels() {
        return IntStream.range(0, antennas)
                .mapToObj(m -> new ChannelResponse(
                        Statistics.round(gainNepers[m] * DB_PER_NEPER),
                        Statistics.round(delaySeconds[m] * 1e9),
                        Statistics.rounded(ripple.re[m], DB_PER_NEPER),
                        Statistics.rounded(ripple.im[m], Math.toDegrees(1))))
                .toList();
    }

    List<Double> phasesDeg() {
        return Statistics.rounded(phaseRadians, Math.toDegrees(1));
    }

    /** Without the channels, and without the phases that the source's direction gives the elements. */
    private Response steered(View view) {
        Waveform waveform = site.waveform();
        Response out = view.response().copy();
        double leadSeconds = receiver.array().spacingM() * receiver.sineToward(view.place()) / SPEED_OF_LIGHT_M_PER_S;
        for (int n = 0; n < tones; n++) {
            double hz = waveform.toneHz(site.transmitters().get(view.tx()), n);
            for (int m = 0; m < antennas; m++) {
                double turns = hz * delaySeconds[m] - (centreHz + hz) * (m - (antennas - 1) / 2.0) * leadSeconds;
                out.multiply(
                        m,
                        n,
                        Math.exp(-gainNepers[m] - ripple.re[m][n]),
                        2 * Math.PI * turns - phaseRadians[m] - ripple.im[m][n]);
            }
        }
        return out;
    }

    /**
     * Gains are final here, from each antenna's power over the whole band. The likelihood would set them to level the
     * noise, and the direct paths' amplitudes trade against an edge that has slipped.
     */
    private void start(List<View> views) {
        List<Response> responses = views.stream().map(this::steered).toList();
        for (int m = 0; m < antennas; m++) {
            int antenna = m;
            Series cross = new Series(tones);
            responses.forEach(each -> each.addCross(antenna, each, 0, 1, cross));
            double step = cross.strongest();
            delaySeconds[m] = seconds(step);
            phaseRadians[m] = cross.radians(step);
            gainNepers[m] = Statistics.median(responses, each -> Math.log(each.power(antenna) + 1e-12) / 2);
        }
        centre();
    }

    private void fitRipple(List<View> views) {
        Map<String, List<Response>> sources = new LinkedHashMap<>();
        for (View view : views) {
            sources.computeIfAbsent(view.source(), unused -> new ArrayList<>()).add(path(view).response);
        }
        ripple = new Ripple(sources.values(), antennas, tones).logarithm;
    }

    private void refine(List<View> views) {
        Alignment alignment = new Alignment(antennas, tones);
        views.forEach(view -> alignment.add(path(view)));
        alignment.solve();
        for (int m = 0; m < antennas; m++) {
            phaseRadians[m] -= alignment.phaseRadians[m];
            delaySeconds[m] += seconds(alignment.stepRadians[m]);
        }
        centre();
    }

    /** What all channels share cannot be seen: gains and delays are given a mean of 0, and the first element phase 0. */
    private void centre() {
        double meanNepers = Arrays.stream(gainNepers).sum() / antennas;
        double meanSeconds = Arrays.stream(delaySeconds).sum() / antennas;
        double firstRadians = phaseRadians[0];
        for (int m = 0; m < antennas; m++) {
            gainNepers[m] -= meanNepers;
            delaySeconds[m] -= meanSeconds;
            phaseRadians[m] = Math.IEEEremainder(phaseRadians[m] - firstRadians, 2 * Math.PI);
        }
    }

    private double seconds(double stepRadians) {
        return stepRadians / (2 * Math.PI * site.waveform().spacingHz());
    }
}
