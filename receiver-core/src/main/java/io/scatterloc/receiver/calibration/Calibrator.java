package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.ChannelFit;
import io.scatterloc.dsp.calibration.FittedCalibration;
import io.scatterloc.dsp.calibration.Geometry;
import io.scatterloc.dsp.calibration.Residual;
import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.localization.learning.Mounting;
import io.scatterloc.localization.learning.SiteFit;
import io.scatterloc.localization.learning.Spot;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.calibration.SurveyedPlace;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.EstimatorSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Calibrates one receiver from whatever tags it has heard. The responses' half of the work and the geometry's take
 * turns: the first tabulates the links, the second finds where the tags are, and those places improve the first.
 */
public final class Calibrator {
    /** Fewer places than this give no more measurements than there are unknowns. */
    public static final int FEWEST_PLACES = 3;

    /** Links that disagree more than this are uneven: some are partly blocked, and need a model with more echo. */
    private static final double UNEVEN_DISAGREEMENT = 1.25;

    /** In a room with less echo than this, nothing is blocked, and links disagree only by the model's own approximations. */
    private static final double QUIET_SHARE = 0.05;

    /** Phases that are known to better than this move a bearing by less than the echoes of any room do. */
    private static final double MOST_PHASE_SIGMA_RADIANS = Math.toRadians(20);

    /**
     * An array that is turned by more than this was steered past the transmitters, so that echoes shifted the carriers'
     * edges by more than the range biases may take up. The fit then starts again with the axis that it found.
     */
    private static final double MISAIMED_RADIANS = Math.toRadians(10);

    private Calibrator() {}

    /**
     * Solves a survey, or throws {@link BadInputException} if it is too small or no calibration explains it.
     *
     * @param estimators those of the paper's estimators whose range biases are wanted too
     */
    public static Solution solve(Survey survey, Set<EstimatorSettings.Method> estimators) {
        ChannelFit channels = new ChannelFit(survey, SiteFit.MARGIN_CELLS);
        int places = channels.surveyed().size();
        if (places < FEWEST_PLACES) {
            throw new BadInputException("tags were heard well enough at only " + places
                    + (places == 1 ? " place" : " places") + ", and calibration needs " + FEWEST_PLACES
                    + " at the very least; add tags, carry one about the area, or record for longer");
        }
        channels.start(ArrayTrim.NONE);
        SiteFit fit = new SiteFit(survey.site(), survey.receiver(), channels.echoShare());
        Mounting rough = fit.search(spots(channels));
        if (Math.abs(rough.trim().turnRadians()) > MISAIMED_RADIANS) {
            channels.start(rough.trim());
            fit = new SiteFit(survey.site(), survey.receiver(), channels.echoShare());
            rough = fit.search(spots(channels));
        }
        return settle(survey, estimators, channels, fit, rough);
    }

    private static Solution settle(
            Survey survey, Set<EstimatorSettings.Method> estimators, ChannelFit channels, SiteFit fit, Mounting rough) {
        int places = rough.places().size();
        channels.refine(geometry(rough));
        if (channels.echoShare() > QUIET_SHARE && fit.disagreement(spots(channels)) > UNEVEN_DISAGREEMENT) {
            channels.expectMoreEchoes();
        }
        List<Spot> spots = spots(channels);
        Mounting mounting = fit.settle(spots);
        Verdict verdict = Verdict.of(
                survey.site(),
                survey.receiver(),
                mounting,
                fit.miswiring(),
                () -> fit.misplacement(spots),
                channels.surveyed().stream().filter(Optional::isPresent).count());
        FittedCalibration fitted = new FittedCalibration(channels, geometry(mounting), verdict.good());
        List<Residual> surveyed = fitted.surveyedResiduals();
        // Each fitted term adds about one tag's variance, shared among all the places.
        double weight = (double) places / (places + mounting.freeTerms());
        return new Solution(
                fitted.calibration(estimators, weight),
                mounting,
                fitted.carrierResiduals(),
                surveyed,
                survey.surveyedTags().stream()
                        .filter(tag -> surveyed.stream()
                                .noneMatch(heard -> heard.source().equals(tag)))
                        .toList(),
                verdict.warnings());
    }

    /**
     * Finds the channels' phases again after the radio was opened anew, and keeps all else. Returns nothing if the
     * calibration learned no surroundings, a carrier has changed since, or the tags do not yet tell the phases.
     */
    public static Optional<Calibration> rephase(Survey survey, Calibration earlier) {
        ChannelFit channels = new ChannelFit(survey, SiteFit.MARGIN_CELLS);
        if (earlier.surroundings().isEmpty() || channels.surveyed().size() < FEWEST_PLACES) {
            return Optional.empty();
        }
        Surroundings known = earlier.surroundings().get();
        return channels.resume(earlier, known).flatMap(carrierDeg -> {
            Mounting found = new SiteFit(survey.site(), survey.receiver(), channels.echoShare())
                    .rephase(spots(channels), known.trim());
            List<Double> backscatterDeg =
                    values(found.phaseRadians()).stream().map(Math::toDegrees).toList();
            return found.phaseRadians().stream().allMatch(phase -> phase.sigma() < MOST_PHASE_SIGMA_RADIANS)
                    ? Optional.of(earlier.withPhases(new Calibration.Phases(carrierDeg, backscatterDeg)))
                    : Optional.empty();
        });
    }

    /** Returns whether a carrier is no longer as a calibration's surroundings have it, whatever the phases are. */
    public static boolean carriersChanged(Survey survey, Calibration earlier) {
        return earlier.surroundings()
                .filter(known -> new ChannelFit(survey, SiteFit.MARGIN_CELLS)
                        .resume(earlier, known)
                        .isEmpty())
                .isPresent();
    }

    private static List<Spot> spots(ChannelFit channels) {
        List<Map<Integer, LinkLikelihood>> links = channels.links();
        List<Optional<SurveyedPlace>> surveyed = channels.surveyed();
        return IntStream.range(0, links.size())
                .mapToObj(i -> new Spot(links.get(i), surveyed.get(i)))
                .toList();
    }

    private static Geometry geometry(Mounting found) {
        return new Geometry(
                values(found.rangeBiasM()),
                values(found.phaseRadians()),
                found.trim(),
                found.places(),
                found.asSurveyed());
    }

    private static List<Double> values(List<Mounting.Estimate> estimates) {
        return estimates.stream().map(Mounting.Estimate::value).toList();
    }
}
