package io.scatterloc.tools.planning;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.planning.Candidates.Candidate;
import io.scatterloc.tools.planning.Conditions.Use;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * Looks for a better layout in three steps, each on top of those before it. A step's candidates are ranked in some
 * rooms, and the best is then set against the layout so far in others. Both are done with the site's own locator.
 */
final class Advisor {
    private static final int CHOICE_ROOMS = 8;
    private static final int CHOICE_CELLS = 15;
    private static final int CONFIRMATION_CELLS = 32;

    /** A median must fall to this share for a change to be worth the drilling. */
    private static final double WORTHWHILE = 0.92;

    /** The 90th percentile may rise by this factor, which is within its scatter. */
    private static final double TOLERATED = 1.05;

    /** The gain must be this many standard errors, taken between rooms, above nothing. */
    private static final double STANDARD_ERRORS = 2;

    private final Conditions conditions;
    private final Layout layout;

    /** What a step changes, the site file's section for it, and its candidates. */
    private record Step(String subject, String section, Function<Site, List<Candidate>> candidates) {}

    /** The transmitters move first, since the best place for an array depends on them more than theirs on it. */
    private static final List<Step> STEPS = List.of(
            new Step("transmitter places", "transmitters", Candidates::transmitterPlaces),
            new Step("array place", "receivers", Candidates::arrayPlaces),
            new Step("array shape", "receivers", Candidates::shapes));

    /** What one step found among so many candidates. */
    record Finding(String subject, int tried, Optional<Change> change) {}

    /** A confirmed change, with the site file's lines for it. Both forecasts are from the rooms that confirmed it. */
    record Change(String description, Site site, String section, String lines, Forecast before, Forecast after) {}

    Advisor(Conditions conditions, Layout layout) {
        this.conditions = conditions;
        this.layout = layout;
    }

    List<Finding> advise(Progress progress) {
        List<Long> confirming = conditions.roomSeeds(Use.CONFIRMATION, conditions.rooms());
        Site site = layout.site();
        Forecast before = forecast(site, CONFIRMATION_CELLS, confirming, named(progress.part(0, 0.1), "suggestions"));
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i <= STEPS.size(); i++) {
            Step step = STEPS.get(i % STEPS.size());
            if (i == STEPS.size()) {
                // A poor array can hide what better transmitter places would gain, so they get a second try.
                if (findings.get(0).change().isPresent() || site.equals(layout.site())) {
                    break;
                }
                findings.remove(0);
            }
            double share = 0.9 / (STEPS.size() + 1);
            Progress part = named(progress.part(0.1 + i * share, 0.1 + (i + 1) * share), step.subject());
            List<Candidate> candidates = usable(step.candidates().apply(site), site);
            Optional<Change> change = Optional.empty();
            if (!candidates.isEmpty()) {
                Candidate best = best(candidates, part.part(0, 0.7));
                Forecast after = forecast(best.site(), CONFIRMATION_CELLS, confirming, part.part(0.7, 1));
                if (isBetter(after, before)) {
                    String lines = layout.section(step.section(), best.site());
                    change = Optional.of(
                            new Change(best.description(), best.site(), step.section(), lines, before, after));
                    site = best.site();
                    before = after;
                }
            }
            findings.add(new Finding(step.subject(), candidates.size(), change));
        }
        return findings;
    }

    /** Leaves out repeats, the site as it is, and what a site file may not say. */
    private static List<Candidate> usable(List<Candidate> candidates, Site site) {
        List<Site> seen = new ArrayList<>(List.of(site));
        List<Candidate> usable = new ArrayList<>();
        for (Candidate candidate : candidates) {
            if (!seen.contains(candidate.site()) && SiteFile.isWithinRange(candidate.site())) {
                seen.add(candidate.site());
                usable.add(candidate);
            }
        }
        return usable;
    }

    private Candidate best(List<Candidate> candidates, Progress progress) {
        List<Long> choosing = conditions.roomSeeds(Use.CHOICE, Math.min(CHOICE_ROOMS, conditions.rooms()));
        int count = candidates.size();
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            Progress part = progress.part((double) i / count, (i + 1.0) / count);
            double logError = forecast(candidates.get(i).site(), CHOICE_CELLS, choosing, part)
                    .logError();
            if (logError < least) {
                least = logError;
                best = i;
            }
        }
        return candidates.get(best);
    }

    /** Both met the same rooms and tags, so the test is on each room's difference. */
    static boolean isBetter(Forecast after, Forecast before) {
        double[] gains = before.byRoom(Forecast::logError);
        double[] left = after.byRoom(Forecast::logError);
        Arrays.setAll(gains, room -> gains[room] - left[room]);
        double mean = Arrays.stream(gains).average().orElseThrow();
        double variance =
                Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum() / (gains.length - 1);
        boolean heardMore = before.heardShare() < WORTHWHILE * after.heardShare();
        boolean nearer = after.medianM() < WORTHWHILE * before.medianM() && after.p90M() <= TOLERATED * before.p90M();
        return mean > STANDARD_ERRORS * Math.sqrt(variance / gains.length) && (nearer || heardMore);
    }

    private Forecast forecast(Site site, int cells, List<Long> roomSeeds, Progress progress) {
        Method method = site.processing().locator().method();
        return Objects.requireNonNull(Trials.run(conditions, site, List.of(method), cells, roomSeeds, progress)
                .get(method));
    }

    static Progress named(Progress progress, String name) {
        return (share, detail) -> progress.at(share, name);
    }
}
