package io.scatterloc.simulator;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.SplittableRandom;

/**
 * A transmitter's free-running clock. With clock error ε, tone n at f from the centre f₀ has the baseband value
 * pilot · exp(j2π(f(1 + ε)t − fτ + f₀εt) + jφ(t)), where τ is its symbol timing and φ a random walk. Every receiver's
 * copy takes the same walk.
 */
final class Oscillator {
    private static final double LINEWIDTH_HZ = 1;
    private static final double WALK_STEP_SECONDS = 20e-6;
    private static final double WALK_STEP_RADIANS = Math.sqrt(2 * Math.PI * LINEWIDTH_HZ * WALK_STEP_SECONDS);

    final Transmitter transmitter;
    final double clockError;
    private final Waveform waveform;
    private final double[] toneRadians;
    private final Pilots pilots;
    private final double cycleSeconds;
    private final double turnStartSeconds;
    private final Outage[] outages;
    private final SplittableRandom walk;
    private long steps;
    private double walkBefore;
    private double walkAfter;
    private double phaseRe;
    private double phaseIm;

    Oscillator(Scenario scenario, int index) {
        transmitter = scenario.site().transmitters().get(index);
        waveform = scenario.site().waveform();
        SplittableRandom random = Draws.TRANSMITTER.of(scenario.seed(), index);
        clockError = Draws.within(random, scenario.transmitterPpm() * 1e-6);
        double timingSeconds = random.nextDouble() / waveform.spacingHz();
        walkAfter = Draws.within(random, Math.PI);
        walk = Draws.WANDER.of(scenario.seed(), index);
        pilots = new Pilots(waveform, transmitter);
        toneRadians = new double[waveform.subcarriers()];
        for (int n = 0; n < toneRadians.length; n++) {
            toneRadians[n] = Math.atan2(pilots.im(n), pilots.re(n)) - 2 * Math.PI * toneHz(n) * timingSeconds;
        }
        cycleSeconds = scenario.site().cycleSeconds(transmitter);
        // Turns go round in the site's order with no gap, from a random moment of each comb's cycle.
        turnStartSeconds = scenario.site().transmitters().subList(0, index).stream()
                        .filter(transmitter::takesTurnsWith)
                        .mapToDouble(Transmitter::turnSeconds)
                        .sum()
                + cycleSeconds
                        * Draws.TURN
                                .of(scenario.seed(), (long) transmitter.offsetHz())
                                .nextDouble();
        outages = scenario.outages().stream()
                .filter(outage -> outage.transmitter().equals(transmitter.id()))
                .toArray(Outage[]::new);
    }

    int tones() {
        return toneRadians.length;
    }

    /** f, without the clock's error. */
    double toneHz(int tone) {
        return waveform.toneHz(transmitter, tone);
    }

    double amplitude(int tone) {
        return Math.hypot(pilots.re(tone), pilots.im(tone));
    }

    /** f₀ε. */
    double carrierOffsetHz() {
        return waveform.centerHz() * clockError;
    }

    /** The pilot's phase, − 2πfτ, and the slide 2πfεt. */
    double toneRadians(int tone, double seconds) {
        return toneRadians[tone] + radians(toneHz(tone) * clockError, seconds);
    }

    /** φ(t). Time must not run back. */
    double wanderRadians(double seconds) {
        double position = seconds / WALK_STEP_SECONDS;
        for (; (double) steps <= position; steps++) {
            walkBefore = walkAfter;
            walkAfter += WALK_STEP_RADIANS * walk.nextGaussian();
        }
        return walkAfter + (position - (double) steps) * (walkAfter - walkBefore);
    }

    /** Works out the factor that all tones share in a row: exp(j2πf₀εt + jφ) at its start, or 0 while it is off. */
    void moveTo(double startSeconds, double rowSeconds) {
        double middle = startSeconds + rowSeconds / 2;
        double phase = radians(carrierOffsetHz(), startSeconds) + wanderRadians(middle);
        double cycles = (middle - turnStartSeconds) / cycleSeconds;
        boolean silent = cycleSeconds > 0 && (cycles - Math.floor(cycles)) * cycleSeconds >= transmitter.turnSeconds();
        for (Outage outage : outages) {
            silent |= middle >= outage.fromSeconds() && middle < outage.toSeconds();
        }
        phaseRe = silent ? 0 : Math.cos(phase);
        phaseIm = silent ? 0 : Math.sin(phase);
    }

    double phaseRe() {
        return phaseRe;
    }

    double phaseIm() {
        return phaseIm;
    }

    /** 2π · hz · seconds, less its whole turns. */
    static double radians(double hz, double seconds) {
        double turns = hz * seconds;
        return 2 * Math.PI * (turns - Math.rint(turns));
    }
}
