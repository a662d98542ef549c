package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.comb.Grid;
import io.scatterloc.tools.inspection.comb.PilotGuess;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives each comb to a transmitter: first where place and pilots agree, then pilots alone, then place alone. */
final class TransmitterMatch {
    private static final int MOST_TRANSMITTERS = 8;

    /** Each comb with its corrected transmitter. */
    final List<Placement> placements = new ArrayList<>();

    final List<Transmitter> transmitters = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();
    /** Two for each transmitter that is right, and one for each whose pilots are. */
    int agreement;

    private final Site site;
    private final Waveform waveform;
    private final List<Comb> freeCombs;
    private final List<Transmitter> unseen;

    /** @param locked the transmitters that the receiver finds, which it does at lower levels than a search for lines */
    TransmitterMatch(Site site, List<Comb> combs, Set<String> locked, double seconds) {
        this.site = site;
        waveform = site.waveform();
        freeCombs = new ArrayList<>(combs);
        unseen = new ArrayList<>(site.transmitters());
        agreement += 2 * claim(each -> each.inPlace(waveform) && each.hasPilots());
        agreement += claim(Placement::hasPilots);
        claim(each -> each.inPlace(waveform));
        for (Transmitter listed : site.transmitters()) {
            Optional<Transmitter> found = placements.stream()
                    .map(Placement::transmitter)
                    .filter(each -> each.id().equals(listed.id()))
                    .findFirst();
            if (found.isPresent()) {
                transmitters.add(found.get());
            } else if (awaitsTurn(listed, seconds) || (locked.contains(listed.id()) && !occupied(listed))) {
                transmitters.add(listed);
            } else {
                findings.add(new Finding(
                        Cause.SILENT_TRANSMITTER,
                        listed.id() + " is in the site file but not on the air:"
                                + " no comb has its offset and pilots. Switch it on, or take it out of the file."));
            }
        }
        freeCombs.stream().limit(MOST_TRANSMITTERS - transmitters.size()).forEach(this::adopt);
        placements.sort(Comparator.comparingInt(each -> transmitters.indexOf(each.transmitter())));
        shareCombs(seconds);
    }

    private int claim(Predicate<Placement> rule) {
        List<Placement> candidates = unseen.stream()
                .flatMap(listed -> freeCombs.stream().map(comb -> Placement.of(waveform, listed, comb)))
                .filter(rule)
                .sorted(Comparator.comparingDouble(Placement::fit).reversed())
                .toList();
        int claimed = 0;
        for (Placement each : candidates) {
            if (unseen.contains(each.transmitter()) && freeCombs.remove(each.comb())) {
                unseen.remove(each.transmitter());
                placements.add(Placement.of(waveform, correct(each), each.comb()));
                claimed++;
            }
        }
        return claimed;
    }

    private Transmitter correct(Placement seen) {
        Transmitter listed = seen.transmitter();
        if (!seen.hasPilots()) {
            Transmitter measured = PilotGuess.measure(waveform, listed, seen.comb(), seen.first());
            findings.add(new Finding(
                    Cause.PILOTS,
                    listed.id() + " has the wrong pilots: those in the file fit its comb to only "
                            + Numbers.fixed(seen.fit(), 2) + ". " + describePilots(measured)));
            return measured;
        }
        if (seen.inPlace(waveform)) {
            return listed;
        }
        Transmitter moved = moved(listed, seen.intendedHz(waveform));
        String exchange = site.transmitters().stream()
                .filter(other -> other.offsetHz() == moved.offsetHz())
                .findFirst()
                .map(other -> " The file gives that place to " + other.id() + ". If it is the pilots that are mixed up,"
                        + " change those instead: the packets are the same either way, but the positions are not.")
                .orElse("");
        findings.add(new Finding(
                Cause.COMB_OFFSET,
                listed.id() + " has the wrong comb offset: its pilots are on the comb at "
                        + Numbers.plain(moved.offsetHz()) + " Hz, not at " + Numbers.plain(listed.offsetHz()) + " Hz."
                        + exchange));
        return moved;
    }

    private void adopt(Comb comb) {
        String id = IntStream.iterate(1, n -> n + 1)
                .mapToObj(n -> "tx" + n)
                .filter(name -> Stream.concat(site.transmitters().stream(), transmitters.stream())
                        .noneMatch(each -> each.id().equals(name)))
                .findFirst()
                .orElseThrow();
        // A comb with an unused edge lies in more than one way. Those that share it must agree, so they lead.
        double likelyHz = transmitters.stream()
                .mapToDouble(Transmitter::offsetHz)
                .filter(hz -> Math.abs(Math.IEEEremainder(hz - comb.lowestHz(), waveform.spacingHz()))
                        < Grid.toleranceHz(waveform))
                .findFirst()
                .orElse(0);
        Transmitter blank = new Transmitter(id, site.area().min(), likelyHz, 0);
        Placement seen = Placement.of(waveform, blank, comb);
        Transmitter found = PilotGuess.measure(waveform, moved(blank, seen.intendedHz(waveform)), comb, seen.first());
        transmitters.add(found);
        placements.add(Placement.of(waveform, found, comb));
        findings.add(new Finding(
                Cause.UNLISTED_TRANSMITTER,
                "A transmitter is on the air but missing from the site file:"
                        + " its comb is at " + Numbers.plain(found.offsetHz()) + " Hz. " + describePilots(found)
                        + " It is " + id
                        + " below; survey its position."));
    }

    /** Those on one comb need a turn_s, and one that is alone must have none. */
    private void shareCombs(double seconds) {
        for (int i = 0; i < transmitters.size(); i++) {
            Transmitter one = transmitters.get(i);
            long sharing = transmitters.stream()
                    .filter(other -> other.offsetHz() == one.offsetHz())
                    .count();
            if ((sharing > 1) != (one.turnSeconds() > 0)) {
                double turnSeconds = sharing > 1 ? Numbers.roundest(turnSeconds(one, seconds), 0.1) : 0;
                transmitters.set(
                        i,
                        new Transmitter(
                                one.id(), one.position(), one.offsetHz(), one.pilotRoot(), one.pilots(), turnSeconds));
                findings.add(new Finding(
                        Cause.TURNS,
                        one.id()
                                + (sharing > 1
                                        ? " takes turns with another transmitter on its comb, for about "
                                                + Numbers.plain(turnSeconds) + " s."
                                        : " has its comb to itself, so it takes no turn_s.")));
            }
        }
    }

    /** The longest run of snapshots that held it. */
    private double turnSeconds(Transmitter transmitter, double seconds) {
        double[] all = placements.stream()
                .flatMap(each -> each.comb().seenSeconds().stream())
                .mapToDouble(each -> each)
                .distinct()
                .sorted()
                .toArray();
        List<Double> own = placements.stream()
                .filter(each -> each.transmitter().id().equals(transmitter.id()))
                .flatMap(each -> each.comb().seenSeconds().stream())
                .toList();
        int longest = 1;
        int run = 0;
        for (double time : all) {
            run = own.contains(time) ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return seconds * longest / all.length;
    }

    /** It can be missed if the others' turns fill the excerpt, all but the few snapshots that a comb needs. */
    private boolean awaitsTurn(Transmitter listed, double seconds) {
        boolean brief = site.cycleSeconds(listed) - listed.turnSeconds() > 0.85 * seconds
                || listed.turnSeconds() < 0.03 * seconds;
        return brief && placements.stream().anyMatch(each -> each.transmitter().takesTurnsWith(listed));
    }

    /** A lock on a comb that is another's, or on all but one tone of it, is no sign of this transmitter. */
    private boolean occupied(Transmitter listed) {
        return Stream.concat(
                        freeCombs.stream(),
                        placements.stream()
                                .filter(each -> !each.transmitter().takesTurnsWith(listed))
                                .map(Placement::comb))
                .anyMatch(
                        comb -> Math.abs(Math.IEEEremainder(comb.lowestHz() - listed.offsetHz(), waveform.spacingHz()))
                                < Grid.toleranceHz(waveform));
    }

    private Transmitter moved(Transmitter old, double measuredHz) {
        double offsetHz =
                Grid.offsetHz(measuredHz, waveform, Sites.receiver(site).sampleRateHz());
        return new Transmitter(old.id(), old.position(), offsetHz, old.pilotRoot(), old.pilots(), old.turnSeconds());
    }

    private static String describePilots(Transmitter transmitter) {
        return transmitter.pilots().isEmpty()
                ? "It sends Zadoff-Chu root " + transmitter.pilotRoot() + "."
                : "It sends no Zadoff-Chu sequence, so a table was measured. That may hold some of the room's echoes:"
                        + " put in the transmitter's own before you trust a range.";
    }
}
