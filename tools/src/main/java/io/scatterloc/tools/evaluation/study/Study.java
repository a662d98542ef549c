package io.scatterloc.tools.evaluation.study;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Processing;
import io.scatterloc.simulator.Room;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Report;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The paper's simulation study, on simulated CFRs. Its errors depend on these settings alone.
 *
 * @param trials rooms, each with its own scatterers and 25 tags
 * @param idleTags how many further tags reflect in a second pass over the same packets; 0 for no such pass
 * @param timing how long each method is warmed up, and then timed
 */
public record Study(int trials, long seed, Room room, int idleTags, boolean asPublished, Duration timing) {
    public static final String PAGE = "report.html";

    static final String SUMMARY = "summary.csv";
    static final String ERRORS = "errors.csv";
    static final String ESTIMATOR_TIMES = "estimator-times.csv";
    static final String LOCATOR_TIMES = "locator-times.csv";

    /** The names of the report's files. */
    public static final List<String> FILES = List.of(PAGE, SUMMARY, ERRORS, ESTIMATOR_TIMES, LOCATOR_TIMES);

    /** Every error is held until the end, at about 160 kB a trial. */
    private static final int MOST_TRIALS = 1000;

    private static final int MOST_IDLE_TAGS = 10_000;
    private static final double ACCURACY_SHARE = 0.75;

    public Study {
        if (room.isBuilding()) {
            throw new BadInputException(
                    "the study's site is flat, so --room cannot be a building; use free, sparse or hall");
        }
        if (trials < 1 || trials > MOST_TRIALS) {
            throw new BadInputException("--trials is " + trials + "; give a number from 1 to " + MOST_TRIALS);
        }
        if (idleTags < 0 || idleTags > MOST_IDLE_TAGS) {
            throw new BadInputException("--idle-tags is " + idleTags + "; give a number from 0 to " + MOST_IDLE_TAGS);
        }
    }

    public Report run(Progress progress) {
        List<Methods.Chain> chains = Methods.all(Processing.DEFAULT.withAsPublished(asPublished));
        SplittableRandom seeds = new SplittableRandom(seed);
        Channels timed = new Channels(room, seeds.nextLong());
        Accuracy accuracy = new Accuracy(chains);
        for (int trial = 0; trial < trials; trial++) {
            long trialSeed = seeds.nextLong();
            Channels channels = new Channels(room, trialSeed);
            Channels crowded = new Channels(room, trialSeed, idleTags);
            for (int tag = 0; tag < PaperSite.TAGS; tag++) {
                double share = (trial + (double) tag / PaperSite.TAGS) / trials;
                progress.at(ACCURACY_SHARE * share, "trial " + (trial + 1) + " of " + trials);
                accuracy.add(trial, tag, channels.next(PaperSite.SNAPSHOTS));
                if (idleTags > 0) {
                    accuracy.addAmongIdleTags(crowded.next(PaperSite.SNAPSHOTS));
                }
            }
        }
        RunTimes times = new RunTimes(chains, timed, timing, progress.part(ACCURACY_SHARE, 1));
        return new StudyReport(this, accuracy, times).report();
    }
}
