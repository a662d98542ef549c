package io.scatterloc.model.site;

import java.util.List;

/**
 * One illuminator. Its comb lies {@code offsetHz} from the centre frequency.
 *
 * @param pilots one for each tone; if there are none, they are the Zadoff-Chu sequence of {@code pilotRoot}
 * @param turnSeconds how long it sends before the next transmitter on its comb does; 0 if the comb is its own
 */
public record Transmitter(
        String id, Point position, double offsetHz, int pilotRoot, List<Pilot> pilots, double turnSeconds) {
    public Transmitter {
        pilots = List.copyOf(pilots);
    }

    public Transmitter(String id, Point position, double offsetHz, int pilotRoot) {
        this(id, position, offsetHz, pilotRoot, List.of(), 0);
    }

    /** One tone's value, at any scale; 0 if it is unused. */
    public record Pilot(double re, double im) {
        public double power() {
            return re * re + im * im;
        }
    }

    public Transmitter withPosition(Point other) {
        return new Transmitter(id, other, offsetHz, pilotRoot, pilots, turnSeconds);
    }

    public Transmitter withPilots(int root, List<Pilot> table) {
        return new Transmitter(id, position, offsetHz, root, table, turnSeconds);
    }

    /** Whether the two take turns on one comb. One that takes turns does so with itself too. */
    public boolean takesTurnsWith(Transmitter other) {
        return turnSeconds > 0 && other.turnSeconds > 0 && offsetHz == other.offsetHz;
    }
}
