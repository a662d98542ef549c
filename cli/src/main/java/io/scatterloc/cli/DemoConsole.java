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
import java.util.Locale;
import java.util.Optional;

/** The demo's standard output: a sample of the positions beside the truth, and in the end the score of them all. */
final class DemoConsole implements Output {
    private static final long LINE_NANOS = Duration.ofMillis(500).toNanos();
    private static final double SAME_PACKET_SECONDS = 200e-6;

    private final Simulation simulation;
    private final Score score;
    private final PrintWriter out;
    private long printedNanos = System.nanoTime() - LINE_NANOS;

    DemoConsole(Simulation simulation, PrintWriter out) {
        this.simulation = simulation;
        this.out = out;
        score = new Score(simulation);
    }

    void begin(String url) {
        Scenario scenario = simulation.scenario();
        out.printf(
                Locale.ROOT,
                "The signal is SIMULATED: %d tags, room '%s', %.0f dB. No radio is in use.%n"
                        + "Its samples go through the real pipeline as fast as the simulator makes them, usually slower"
                        + " than real time.%nTwo positions a second are shown; all are scored. The live map is at %s%n",
                scenario.tags(),
                Words.of(scenario.room()),
                scenario.snrDb(),
                url);
        out.flush();
    }

    @Override
    public void write(Report report) {
        Observation seen = report.observation();
        score.packet(seen.startSeconds(), seen.tag(), seen.payload());
        report.fix().ifPresent(fix -> {
            score.fix(
                    seen.startSeconds(),
                    seen.tag(),
                    fix.position().x(),
                    fix.position().y(),
                    fix.radius95M());
            if (System.nanoTime() - printedNanos >= LINE_NANOS) {
                printedNanos = System.nanoTime();
                print(seen, fix);
            }
        });
    }

    void end(double signalSeconds, double wallSeconds) {
        Score.Summary total = score.summary(signalSeconds);
        out.printf(
                Locale.ROOT,
                "Simulated %.2f s of signal in %.1f s (%.2fx real time).%n",
                signalSeconds,
                wallSeconds,
                signalSeconds / wallSeconds);
        if (total.sent() == 0) {
            out.printf(Locale.ROOT, "No whole packet was sent in that time; %d false.%n", total.falseReports());
        } else {
            out.printf(
                    Locale.ROOT,
                    "Decoded %d of %d packets (%.1f%%), %d false.%n",
                    total.decoded(),
                    total.sent(),
                    100 * total.decodedShare().orElseThrow(),
                    total.falseReports());
        }
        if (total.medianErrorM().isPresent()) {
            out.printf(
                    Locale.ROOT,
                    "Position error against the truth: median %.2f m, 90th percentile %.2f m.%n",
                    total.medianErrorM().orElseThrow(),
                    total.p90ErrorM().orElseThrow());
        }
        out.flush();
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
        out.printf(
                Locale.ROOT,
                "t %7.3f s  tag %s  position (%6.2f, %5.2f)  %s%n",
                start,
                seen.tag(),
                found.x(),
                found.y(),
                truth);
        out.flush();
    }
}
