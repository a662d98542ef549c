package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The part of a {@link CalibrationLoop} that works from tags at unknown places. It keeps a survey of one open of the
 * radio, has it solved on other threads, and decides what to do with each result. The loop's thread alone calls it.
 */
final class Learner {
    private static final Logger LOG = LoggerFactory.getLogger(Learner.class);

    /** Reference tags have this long to tell the phases before the other tags are asked. */
    private static final double REFERENCES_FIRST_SECONDS = 3;

    /** A carrier must differ over this long, so that someone who walks past it does not cost the calibration. */
    private static final double CHANGED_SECONDS = 3;

    private static final double PATIENCE_SECONDS = 5;

    private final Configuration configuration;
    private final Site site;
    private final Receiver receiver;
    private final LiveCorrection correction;
    private final ReferenceWatch references;
    private final SurveyJob<Solution> fit;
    private final SurveyJob<Search> search;
    private final AtomicLong goodFits = new AtomicLong();
    private final AtomicLong poorFits = new AtomicLong();
    private final AtomicLong failedFits = new AtomicLong();
    private final Set<String> warned = new HashSet<>();
    private @Nullable KeptCalibration kept;

    /** The calibration that is good once its phases are known. It is null while there is none. */
    private @Nullable Calibration trusted;

    /** Whether {@link #trusted} is the user's, which is not refitted. */
    private boolean given;

    /** Why the last fit is not good. It is logged only once the tags have had time to be heard. */
    private List<String> shortcomings = List.of();

    private long trustedPlaces;
    private Survey survey;
    private Schedule schedule;
    private long openSample;
    private long packets;
    private long firstNanos;
    private double ageSeconds;
    private volatile int places;

    /** What a search for the phases found, in a survey of this age. */
    private record Search(Optional<Calibration> found, boolean carriersChanged, double ageSeconds) {}

    Learner(
            Configuration configuration,
            Receiver receiver,
            LiveCorrection correction,
            ReferenceWatch references,
            Executor background) {
        this.configuration = configuration;
        this.receiver = receiver;
        this.correction = correction;
        this.references = references;
        site = configuration.site();
        fit = new SurveyJob<>(background);
        search = new SurveyJob<>(background);
        survey = new Survey(site, receiver, configuration.referenceTags());
        schedule = new Schedule(0, Survey.MOST_PLACES);
    }

    /** Starts from the user's calibration, which the caller has put in force. Nothing will be written. */
    void startFrom(Calibration calibration) {
        trusted = calibration;
        given = true;
    }

    /** Keeps good fits in this file, and returns the one that it holds from an earlier run. */
    Optional<Calibration> keepIn(KeptCalibration file) {
        kept = file;
        Optional<Calibration> earlier = file.read(site, receiver);
        trusted = earlier.orElse(null);
        trustedPlaces = earlier.flatMap(Calibration::surroundings)
                .map(this::placesBehind)
                .orElse(0L);
        return earlier;
    }

    /** Goes on from what another had learned before a reload, with a survey of its own. */
    void takeOver(Learner before, Supplier<KeptCalibration> file) {
        before.fit.abandon();
        before.search.abandon();
        trusted = before.trusted;
        given = before.given;
        trustedPlaces = estimator() == before.estimator() ? before.trustedPlaces : 0;
        kept = before.kept == null && configuration.learn() && !given ? file.get() : before.kept;
        goodFits.set(before.goodFits.get());
        poorFits.set(before.poorFits.get());
        failedFits.set(before.failedFits.get());
    }

    boolean trusts() {
        return trusted != null;
    }

    void bind(Metrics metrics) {
        String help = "Fits of the calibration to the tags that were heard";
        metrics.counter("calibration.fits", help, goodFits::get, "result", "good");
        metrics.counter("calibration.fits", help, poorFits::get, "result", "poor");
        metrics.counter("calibration.fits", help, failedFits::get, "result", "failed");
        metrics.gauge("calibration.places", "Places of tags that the next fit would use", () -> places);
    }

    /** Phases hold for one open of the radio, so each has its own survey. */
    void opened(long atSample) {
        openSample = atSample;
        startSurvey();
    }

    void add(String tag, PacketCfr packet, long nowNanos) {
        boolean fits = configuration.learn() && !given;
        if (fits || (trusted != null && trusted.surroundings().isPresent())) {
            firstNanos = packets == 0 ? nowNanos : firstNanos;
            packets++;
            survey.add(tag, packet);
        }
    }

    void look(long nowNanos) {
        ageSeconds = packets == 0 ? 0 : (nowNanos - firstNanos) * 1e-9;
        search.collect(this::searched, this::failed);
        fit.collect(this::fitted, cause -> {
            failedFits.incrementAndGet();
            failed(cause);
        });
        places = survey.usablePlaces();
        long seen = survey.placesSeen() - survey.places() + places;
        Calibration known = trusted;
        if (known != null && known.surroundings().isPresent()) {
            searchIfDue(known, seen);
        }
        boolean good = known != null;
        if (configuration.learn() && !given && fit.idle() && search.idle() && schedule.fitDue(ageSeconds, seen, good)) {
            schedule.fitting(ageSeconds, seen);
            fit.start(survey, copy -> Calibrator.solve(copy, Set.of(estimator())));
        }
        if (ageSeconds > PATIENCE_SECONDS && fit.idle()) {
            sayShortcomings();
        }
        if (ageSeconds > PATIENCE_SECONDS && !correction.calibrated() && places < Calibrator.FEWEST_PLACES) {
            warnOnce("Tags are heard at fewer than " + Calibrator.FEWEST_PLACES + " places, so fixes are marked as"
                    + " uncalibrated; add tags, or carry one about the area");
        }
    }

    /** Gives up the calibration. It is still applied until a fit replaces it, because its channels are still right. */
    void distrust(String reason) {
        if (kept != null && trusted != null) {
            kept.setAside(reason);
        } else {
            LOG.warn(
                    "The calibration no longer holds, and {}: {}",
                    configuration.learn()
                            ? "a new one will be learned"
                            : "fixes are marked as uncalibrated until you calibrate again",
                    reason);
        }
        trusted = null;
        given = false;
        trustedPlaces = 0;
        references.stop();
        correction.inForce().ifPresent(stale -> correction.assume(stale, true, false));
        warned.clear();
        startSurvey();
    }

    /** Returns an action that goes back to the present calibration, whatever has been learned or given up since. */
    Runnable remember() {
        Calibration calibration = trusted;
        boolean wasGiven = given;
        long hadPlaces = trustedPlaces;
        Runnable applied = correction.remember();
        return () -> {
            if (calibration == null) {
                return;
            }
            trusted = calibration;
            given = wasGiven;
            trustedPlaces = hadPlaces;
            applied.run();
            references.follow(calibration);
            if (kept != null) {
                kept.write(calibration);
            }
            startSurvey();
            LOG.info("The calibration from before the move is in force again");
        };
    }

    void end() {
        sayShortcomings();
        if (kept != null) {
            kept.drain();
        }
    }

    private void startSurvey() {
        survey = new Survey(site, receiver, configuration.referenceTags());
        schedule = new Schedule(trustedPlaces, Survey.MOST_PLACES);
        packets = 0;
        ageSeconds = 0;
        shortcomings = List.of();
        fit.abandon();
        search.abandon();
    }

    private void searchIfDue(Calibration known, long seen) {
        double age = ageSeconds;
        boolean turn =
                configuration.referenceTags().isEmpty() || (age >= REFERENCES_FIRST_SECONDS && !references.found());
        if (turn && search.idle() && schedule.searchDue(age, seen, packets, correction.calibrated())) {
            schedule.searching(age, seen, packets);
            search.start(survey, copy -> {
                Optional<Calibration> found = Calibrator.rephase(copy, known);
                return new Search(found, found.isEmpty() && Calibrator.carriersChanged(copy, known), age);
            });
        }
    }

    private void searched(Search result) {
        boolean first = !correction.calibrated();
        if (result.found.isPresent()) {
            if (correction.inForce().isPresent()) {
                correction.publish(result.found.get().phases(), openSample);
            } else {
                trust(result.found.get());
            }
            if (first) {
                LOG.info("Found the channels' phases from tags at {} places", places);
            }
        } else if (first && result.carriersChanged && result.ageSeconds >= CHANGED_SECONDS) {
            String reason = "a carrier is no longer as it was, so a radio or something near it has moved";
            if (configuration.learn()) {
                distrust(reason);
            } else {
                warnOnce("The phases cannot be found, because " + reason + "; calibrate again");
            }
        } else if (first && result.ageSeconds >= PATIENCE_SECONDS && places >= Calibrator.FEWEST_PLACES) {
            warnOnce("The tags do not yet tell the channels' phases, so fixes are marked as uncalibrated; add tags, or"
                    + " carry one about the area");
        }
    }

    private void fitted(Solution solution) {
        Calibration found = solution.calibration();
        Surroundings room = found.surroundings().orElseThrow();
        (room.good() ? goodFits : poorFits).incrementAndGet();
        if (room.good()) {
            boolean first = trusted == null;
            trustedPlaces = solution.mounting().places().size();
            search.abandon();
            schedule.searching(ageSeconds, 0, packets);
            trust(found);
            if (kept != null) {
                kept.write(found);
            }
            LOG.atLevel(first ? Level.INFO : Level.DEBUG)
                    .log("Calibrated from tags at {} places: {}", trustedPlaces, describe(found, room));
            solution.warnings().forEach(this::warnOnce);
        } else if (trusted == null) {
            correction.assume(found, true, false);
            shortcomings = solution.warnings();
        }
    }

    private void sayShortcomings() {
        shortcomings.forEach(warning -> warnOnce("The calibration is not good yet. " + warning));
        shortcomings = List.of();
    }

    private void trust(Calibration calibration) {
        trusted = calibration;
        shortcomings = List.of();
        correction.trust(calibration, true, openSample);
        references.follow(calibration);
    }

    private void failed(Throwable cause) {
        warnOnce("The calibration could not be fitted, and stays as it was: "
                + (cause instanceof BadInputException ? cause.getMessage() : cause.toString()));
    }

    /** Messages that differ only in their numbers say the same thing. */
    private void warnOnce(String message) {
        if (warned.add(message.replaceAll("[-\\d.]", ""))) {
            LOG.warn("{}", message);
        }
    }

    private EstimatorSettings.Method estimator() {
        return site.processing().estimator().method();
    }

    /**
     * The file's weight is places / (places + terms), and the terms are at most the biases, the phases, the turn and the
     * stretch. A fit that was made for another estimator lacks this one's bias, so any good fit is better.
     */
    private long placesBehind(Surroundings room) {
        int terms = site.transmitters().size() + receiver.array().elements() + 1;
        boolean sameEstimator = room.carriers().stream()
                .anyMatch(carrier ->
                        carrier.estimatorBiasM().containsKey(estimator().toString()));
        return sameEstimator
                ? Math.round(Math.min(Survey.MOST_PLACES, terms * room.weight() / (1 - room.weight())))
                : 0;
    }

    private static String describe(Calibration calibration, Surroundings room) {
        return String.format(
                Locale.ROOT,
                "band delay %.1f ns, array turned by %.1f degrees, echoes at %.0f dB that decay over %.1f m, range biases %s",
                calibration.fixed().bandDelayNs(),
                room.axisOffsetDeg(),
                room.echoPowerDb(),
                room.echoDecayM(),
                room.carriers().stream()
                        .map(each -> String.format(Locale.ROOT, "%s %.2f m", each.transmitter(), each.rangeBiasM()))
                        .collect(Collectors.joining(", ")));
    }
}
