package io.scatterloc.simulator;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A transmitter's free-running clock. With clock error ε, tone n at f from the centre f₀ has the baseband value
 * pilot · exp(j2π(f(1 + ε)t − fτ + f₀εt) + jφ(t)), where τ is its symbol timing and φ a random walk. Every receiver's
 * copy takes the same walk.
 */
final class Oscillator {
    final Transmitter transmitter;
    final double clockError;
    private final Waveform waveform;
    private final List<Tones> combs = new ArrayList<>();
    private final double[] toneHz;
    private final double[] amplitudes;
    private final double[] toneRadians;
    private final double cycleSeconds;
    private final double turnStartSeconds;
    private final Outage[] outages;
    private final PhaseWalk walk;
    private double phaseRe;
    private double phaseIm;

    Oscillator(Scenario scenario, int index) {
        transmitter = scenario.site().transmitters().get(index);
        waveform = scenario.site().waveform();
        SplittableRandom random = Draws.TRANSMITTER.of(scenario.seed(), index);
        clockError = Draws.within(random, scenario.transmitterPpm() * 1e-6);
        double timingSeconds = random.nextDouble() / waveform.spacingHz();
        walk = new PhaseWalk(
                scenario.transmitterLinewidthHz(),
                Draws.within(random, Math.PI),
                Draws.WANDER.of(scenario.seed(), index));
        Tones wanted = Tones.of(waveform, transmitter);
        double image = Levels.amplitude(scenario.transmitterImageDb());
        combs.add(wanted);
        if (image > 0) {
            double tunedHz = scenario.tunedToComb() ? transmitter.offsetHz() : 0;
            combs.add(wanted.mirrored(tunedHz));
            combs.add(new Tones(tunedHz, 0, 1));
        }
        toneHz = combs.stream()
                .flatMapToDouble(comb -> IntStream.range(0, comb.count()).mapToDouble(comb::hz))
                .toArray();
        amplitudes = new double[toneHz.length];
        toneRadians = new double[toneHz.length];
        Pilots pilots = new Pilots(waveform, transmitter);
        for (int n = 0; n < wanted.count(); n++) {
            amplitudes[n] = Math.hypot(pilots.re(n), pilots.im(n));
            toneRadians[n] = Math.atan2(pilots.im(n), pilots.re(n)) - 2 * Math.PI * toneHz(n) * timingSeconds;
        }
        if (image > 0) {
            addImageAndLeak(image, random);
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

    /**
     * An unbalanced I/Q mixer sends x + g · conj(x) + c in place of its baseband x. The image g and the leak c each have
     * a phase of their own, and the same power relative to x.
     */
    private void addImageAndLeak(double gain, SplittableRandom random) {
        int count = waveform.subcarriers();
        double imageRadians = Draws.within(random, Math.PI);
        double power = 0;
        for (int n = 0; n < count; n++) {
            amplitudes[count + n] = gain * amplitudes[n];
            toneRadians[count + n] = imageRadians - toneRadians[n];
            power += amplitudes[n] * amplitudes[n];
        }
        amplitudes[2 * count] = gain * Math.sqrt(power);
        toneRadians[2 * count] = Draws.within(random, Math.PI);
    }

    /** The number of tones sent: those of the comb, and then any of its image and the oscillator's leak. */
    int tones() {
        return toneHz.length;
    }

    /** The radio frequencies of all tones, with the clock's error. */
    List<Tones> onAir() {
        return combs.stream()
                .map(comb -> comb.shifted(waveform.centerHz()).clocked(clockError))
                .toList();
    }

    /** f, without the clock's error. */
    double toneHz(int tone) {
        return toneHz[tone];
    }

    double amplitude(int tone) {
        return amplitudes[tone];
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
        return walk.radians(seconds);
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
