package io.scatterloc.dsp.calibration;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.likelihood.EchoModels;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The channels of one band, fitted to views from known directions. Cross-spectra between antennas give a start that needs
 * no guess. Then each round finds every view's direct path, and moves the channels to where those paths are likeliest.
 */
final class BandFit {
    private static final int ROUNDS = 5;

    /** Echoes alone make one element this much louder than another, over a few tags. */
    private static final double ECHO_GAIN_DB = 1;

    private static final double DB_PER_NEPER = 20 / Math.log(10);

    private final Site site;

    private final double centreHz;
    private final int antennas;
    private final int tones;
    private final EchoModels models;
    private final boolean backscatter;
    private final Steering stated;
    private final IdentityHashMap<View, Integer> rooms = new IdentityHashMap<>();
    private final double[] gainNepers;
    private final double[] phaseRadians;
    private final double[] delaySeconds;
    private Response ripple;
    private Steering steering;

    BandFit(Site site, Receiver receiver, EchoModels models, boolean backscatter) {
        this.site = site;
        this.models = models;
        this.backscatter = backscatter;
        centreHz = site.waveform().centerHz() + (backscatter ? site.tag().shiftHz() : 0);
        antennas = receiver.array().elements();
        tones = site.waveform().subcarriers();
        stated = new Steering(receiver, centreHz);
        steering = stated;
        gainNepers = new double[antennas];
        phaseRadians = new double[antennas];
        delaySeconds = new double[antennas];
        ripple = new Response(antennas, tones);
    }

    /** Starts afresh, for an array that acts as the trim says. */
    void fit(List<View> views, ArrayTrim trim) {
        steering = stated.trimmed(trim);
        Arrays.fill(gainNepers, 0);
        Arrays.fill(phaseRadians, 0);
        Arrays.fill(delaySeconds, 0);
        ripple = new Response(antennas, tones);
        start(views);
        fitRipple(views, view -> path(view).response);
        for (int round = 0; round < ROUNDS && antennas > 1; round++) {
            refine(views);
        }
    }

    /**
     * Finds the gains, delays and ripple from views whose directions are unknown. Each view's cross-spectrum then has a phase
     * of its own, so they are combined by power.
     */
    void fitBlindly(List<View> views) {
        List<Response> responses = views.stream().map(View::response).toList();
        for (int m = 0; m < antennas; m++) {
            // The power of a sum over tones is a series whose terms are the sums of products along each diagonal.
            Series power = new Series(2 * tones - 1);
            for (Response each : responses) {
                Series cross = new Series(tones);
                each.addCross(m, each, 0, 1, cross);
                cross.addPower(power);
            }
            delaySeconds[m] = seconds(power.strongest());
            gainNepers[m] = gainNepers(responses, m);
        }
        centre();
        // A filter's ripple rings before the direct path too, where the echo model would take it for that path.
        fitRipple(views, view -> {
            Response response = levelled(view);
            response.advance(1, response.strongestDelayRadians());
            return response;
        });
    }

    /** Takes the gains, delays and ripple of an earlier fit. */
    void adopt(List<ChannelResponse> channels) {
        for (int m = 0; m < antennas; m++) {
            ChannelResponse channel = channels.get(m);
            gainNepers[m] = channel.gainDb() / DB_PER_NEPER;
            delaySeconds[m] = channel.delayNs() * 1e-9;
            for (int n = 0; n < tones; n++) {
                ripple.re[m][n] = channel.rippleDb().get(n) / DB_PER_NEPER;
                ripple.im[m][n] = Math.toRadians(channel.rippleDeg().get(n));
            }
        }
    }

    /** Channels whose phases agree have equal delays too, since each nanosecond of cable turns the phase about once. */
    void assumeMatched() {
        Arrays.fill(delaySeconds, 0);
        Arrays.fill(phaseRadians, 0);
        Arrays.setAll(gainNepers, m -> Math.abs(gainNepers[m]) * DB_PER_NEPER < ECHO_GAIN_DB ? 0 : gainNepers[m]);
    }

    /** Returns a view without the channels' gains, delays and ripple, but with their phases. */
    Response levelled(View view) {
        return divided(view, new double[antennas], new double[antennas]);
    }

    /** Does the same, and also takes out how much sooner the view's wave reaches each element. The phase of that stays. */
    Response aligned(View view) {
        double[] leadSeconds = leadSeconds(view);
        return divided(
                view,
                Arrays.stream(leadSeconds)
                        .map(seconds -> -2 * Math.PI * centreHz * seconds)
                        .toArray(),
                leadSeconds);
    }

    /** Finds a view's direct path, as the channels now stand. */
    DirectPath path(View view) {
        DirectPath path = new DirectPath(
                steered(view),
                view.noiseShare(),
                models,
                backscatter,
                rooms.getOrDefault(view, EchoModels.FIRST_GUESS));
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
        return divided(view, phaseRadians, leadSeconds(view));
    }

    private double[] leadSeconds(View view) {
        return IntStream.range(0, antennas)
                .mapToDouble(m -> steering.leadM(m, view.place()) / SPEED_OF_LIGHT_M_PER_S)
                .toArray();
    }

    private Response divided(View view, double[] radians, double[] leadSeconds) {
        Response out = view.response().copy();
        for (int n = 0; n < tones; n++) {
            double hz = site.waveform().toneHz(site.transmitters().get(view.tx()), n);
            for (int m = 0; m < antennas; m++) {
                double turns = hz * delaySeconds[m] - (centreHz + hz) * leadSeconds[m];
                out.multiply(
                        m,
                        n,
                        Math.exp(-gainNepers[m] - ripple.re[m][n]),
                        2 * Math.PI * turns - radians[m] - ripple.im[m][n]);
            }
        }
        return out;
    }

    private static double gainNepers(List<Response> responses, int antenna) {
        return Statistics.median(responses, each -> Math.log(each.power(antenna) + 1e-12) / 2);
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
            gainNepers[m] = gainNepers(responses, m);
        }
        centre();
    }

    /** Takes the way to a view's response with most of its delay taken out, so that its phase can be unwrapped. */
    private void fitRipple(List<View> views, Function<View, Response> undelayed) {
        Map<String, List<Response>> sources = new LinkedHashMap<>();
        for (View view : views) {
            sources.computeIfAbsent(view.source(), unused -> new ArrayList<>()).add(undelayed.apply(view));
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
