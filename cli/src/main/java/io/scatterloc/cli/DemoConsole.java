package io.scatterloc.cli;

import io.scatterloc.model.Words;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Output;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Score;
import io.scatterloc.simulator.SentPacket;
import io.scatterloc.simulator.Simulation;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The demo's standard output: a sample of the positions beside the truth, the moment at which the receiver has learned,
 * and in the end the score of all positions before and after it.
 */
final class DemoConsole implements Output {
    private static final long LINE_NANOS = Duration.ofMillis(500).toNanos();
    private static final double SAME_PACKET_SECONDS = 200e-6;

    /** Starting and stopping alone cost a source that keeps up a few percent. */
    private static final double SLOW_PACE = 0.9;

    private final Simulation simulation;
    private final Score all;
    private final DemoScore shown;
    private final DemoScore beside;
    private final PrintWriter out;
    private long printedNanos = System.nanoTime() - LINE_NANOS;
    private long packets;
    private boolean calibrated;

    /** @param beside the score of another method on the same packets, which the caller feeds */
    DemoConsole(Simulation simulation, DemoScore beside, PrintWriter out) {
        this.simulation = simulation;
        this.beside = beside;
        this.out = out;
        all = new Score(simulation);
        shown = new DemoScore(simulation, simulation.scenario().site().processing());
    }

    void begin(String url) {
        Scenario scenario = simulation.scenario();
        say(
                "The signal is SIMULATED: %d tags, of which %d walk, room '%s', %.0f dB, seed %d. No radio is in use.",
                scenario.tags(), scenario.walkingTags(), Words.of(scenario.room()), scenario.snrDb(), scenario.seed());
        if (scenario.uncalibrated()) {
            say("The receiver starts UNCALIBRATED: its channels have unknown gains, phases and delays, and its radios"
                    + " stand a little off their stated places.");
            say("It learns from the tags that it hears, and is never told where one is. Until then, expect errors of"
                    + " metres.");
        } else {
            say("This site does not learn, so its simulated hardware is flawless.");
        }
        say("Positions are by %s. Two a second are shown; all are scored. The live map is at %s", shown.method(), url);
    }

    @Override
    public void write(Report report) {
        Observation seen = report.observation();
        DemoScore.add(all, seen, report.fix());
        shown.add(seen, report.fix());
        if (seen.calibrated() != calibrated) {
            calibrated = seen.calibrated();
            say(
                    calibrated
                            ? "t %7.3f s  LEARNED after %d packets: positions are calibrated from here on."
                            : "t %7.3f s  The receiver doubts its calibration after %d packets, and is learning again.",
                    seen.startSeconds(),
                    packets);
        }
        packets++;
        if (report.fix().isPresent() && System.nanoTime() - printedNanos >= LINE_NANOS) {
            printedNanos = System.nanoTime();
            print(seen, report.fix().get());
        }
    }

    void end(double signalSeconds, double wallSeconds) {
        double pace = signalSeconds / wallSeconds;
        say("%nSimulated %.2f s of signal in %.1f s (%.2fx real time).", signalSeconds, wallSeconds, pace);
        if (pace < SLOW_PACE) {
            say(
                    "That is slower than real time, since this computer had to make the signal too. No sample was dropped.");
        }
        Score.Summary total = all.summary(signalSeconds);
        if (total.sent() == 0) {
            say("No whole packet was sent in that time; %d false.", total.falseReports());
        } else {
            say(
                    "Decoded %d of %d packets (%.1f%%), %d false.",
                    total.decoded(), total.sent(), 100 * total.decodedShare().orElseThrow(), total.falseReports());
        }
        if (total.decoded() > 0) {
            printScores(signalSeconds);
        }
    }

    private void printScores(double signalSeconds) {
        boolean learns = simulation.scenario().uncalibrated();
        Score.Summary after = shown.summary(true, signalSeconds);
        boolean learned = after.decoded() > 0;
        String before = learns ? "before learning" : "without learning";
        say("%n%-16s  %-22s %7s %9s %9s %14s", "", "method", "packets", "median", "90%", "within radius");
        printRows(before, false, signalSeconds);
        printRows("after learning", true, signalSeconds);
        out.println();
        if (learns && !learned) {
            say("The demo ended BEFORE THE RECEIVER HAD LEARNED, so these are the errors of uncalibrated hardware."
                    + " Give it a longer --duration, or more --tags.");
        }
        Score.Summary last = learned ? after : shown.summary(false, signalSeconds);
        last.medianHeightErrorM().ifPresent(metres -> say("Height error against the truth: median %.2f m.", metres));
        say(
                "Position error against the truth: median %.2f m, 90th percentile %.2f m, by %s %s.",
                last.medianErrorM().orElseThrow(),
                last.p90ErrorM().orElseThrow(),
                shown.method(),
                learned ? "after learning" : before);
    }

    private void printRows(String label, boolean learned, double signalSeconds) {
        for (DemoScore score : List.of(shown, beside)) {
            Score.Summary part = score.summary(learned, signalSeconds);
            if (part.decoded() > 0) {
                say(
                        "%-16s  %-22s %7d %7.2f m %7.2f m %13.0f%%",
                        label,
                        score.method(),
                        part.decoded(),
                        part.medianErrorM().orElseThrow(),
                        part.p90ErrorM().orElseThrow(),
                        100 * part.withinRadiusShare().orElseThrow());
            }
        }
    }

    /** Where the packet was sent from, unless it never was. Any thread may ask. */
    Optional<Point> truth(Observation seen) {
        double start = seen.startSeconds();
        return simulation.packets(start - SAME_PACKET_SECONDS, start + SAME_PACKET_SECONDS).stream()
                .filter(sent -> sent.tag().equals(seen.tag()))
                .map(SentPacket::position)
                .findFirst();
    }

    private void print(Observation seen, Fix fix) {
        Point found = fix.position();
        double start = seen.startSeconds();
        String truth = truth(seen)
                .map(at -> String.format(
                        Locale.ROOT, "truth (%6.2f, %5.2f)  error %.2f m", at.x(), at.y(), at.distanceTo(found)))
                .orElse("no such packet was sent");
        boolean learning = simulation.scenario().uncalibrated() && !seen.calibrated();
        say(
                "t %7.3f s  tag %s  position (%6.2f, %5.2f)  %s%s",
                start, seen.tag(), found.x(), found.y(), truth, learning ? "  (learning)" : "");
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation's library is not a dependency
    private void say(String format, Object... values) {
        out.println(String.format(Locale.ROOT, format, values));
        out.flush();
    }
}
