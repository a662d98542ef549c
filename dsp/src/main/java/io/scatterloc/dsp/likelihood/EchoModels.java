package io.scatterloc.dsp.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The echo models that a room can have, on a grid of decay, echo power and floor. A room is an index into the first two.
 * Each model is built when first needed, in about a millisecond, and then kept. One thread uses an instance.
 */
public final class EchoModels {
    /** The decays, in resolution cells of c / bandwidth. */
    private static final double[] DECAYS = {0.5, 0.707, 1, 1.414, 2, 2.83, 4};

    /** The power of one leg's echoes over that of its direct path. Below −10 dB the choice matters little. */
    private static final double[] POWERS_DB = {-25, -20, -15, -10, -7.5, -5, -2.5, 0, 2.5, 5, 7.5, 10, 12.5};

    /** A climb's steps in decay and in power. The last two follow the ridge between short, loud echoes and long, quiet ones. */
    private static final int[][] STEPS = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {-1, 2}, {1, -2}};

    /** No array or calibration matches the model to better than −40 dB, however little noise there is. */
    private static final double LEAST_FLOOR = 1e-4;

    private static final int FLOORS_PER_DECADE = 2;
    private static final int FLOORS = 4 * FLOORS_PER_DECADE + 1;
    private static final int ROOMS = DECAYS.length * POWERS_DB.length;

    /** A search for the room starts in the middle of the grid. */
    public static final int FIRST_GUESS = nearest(1, -5);

    /** The models depend on the numbers of tones and antennas alone, so all workers share them. */
    private static final Map<List<Integer>, @Nullable EchoModel[]> SHARED = new HashMap<>();

    private final int tones;
    private final int antennas;

    /** A model is immutable and the same whoever builds it, so threads may race to fill an entry. */
    private final @Nullable EchoModel[] built;

    private final boolean[] tried = new boolean[ROOMS];

    public EchoModels(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
        built = shared(tones, antennas);
    }

    private static synchronized @Nullable EchoModel[] shared(int tones, int antennas) {
        return SHARED.computeIfAbsent(List.of(tones, antennas), shape -> new EchoModel[2 * ROOMS * FLOORS]);
    }

    public static double decayCells(int room) {
        return DECAYS[room / POWERS_DB.length];
    }

    public static double powerDb(int room) {
        return POWERS_DB[room % POWERS_DB.length];
    }

    /**
     * Returns the room with the next higher echo power. A room that was fitted to links at their own best places is too
     * quiet, and too little echo in the model costs far more accuracy than too much.
     */
    public static int louder(int room) {
        return neighbour(room, 0, 1);
    }

    /** Returns the room with the next longer decay. */
    static int longer(int room) {
        return neighbour(room, 1, 0);
    }

    public static int nearest(double decayCells, double powerDb) {
        return nearest(DECAYS, decayCells) * POWERS_DB.length + nearest(POWERS_DB, powerDb);
    }

    private static int nearest(double[] values, double to) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = Math.abs(values[i] - to) < Math.abs(values[best] - to) ? i : best;
        }
        return best;
    }

    /** Walks the grid of rooms uphill, and returns the room at which it stops. */
    public int climb(int firstRoom, IntToDoubleFunction logEvidence) {
        return climb(firstRoom, logEvidence, STEPS.length);
    }

    /** Does the same without following the ridge, along which one packet's evidence is mostly chance. */
    int climbStraight(int firstRoom, IntToDoubleFunction logEvidence) {
        return climb(firstRoom, logEvidence, STEPS.length - 2);
    }

    private int climb(int firstRoom, IntToDoubleFunction logEvidence, int steps) {
        Arrays.fill(tried, false);
        tried[firstRoom] = true;
        int best = firstRoom;
        double highest = logEvidence.applyAsDouble(best);
        for (int from = -1; from != best; ) {
            from = best;
            for (int i = 0; i < steps; i++) {
                int next = neighbour(from, STEPS[i][0], STEPS[i][1]);
                if (!tried[next]) {
                    tried[next] = true;
                    double score = logEvidence.applyAsDouble(next);
                    if (score > highest) {
                        highest = score;
                        best = next;
                    }
                }
            }
        }
        return best;
    }

    /** Returns the room so many steps away, or the same room if that is off the grid. */
    private static int neighbour(int room, int decaySteps, int powerSteps) {
        int decay = room / POWERS_DB.length + decaySteps;
        int power = room % POWERS_DB.length + powerSteps;
        return decay < 0 || decay >= DECAYS.length || power < 0 || power >= POWERS_DB.length
                ? room
                : decay * POWERS_DB.length + power;
    }

    /** Returns the model of a tag's link, which has two legs, or of a carrier, which has one. */
    public EchoModel get(int room, double noiseShare, boolean backscatter) {
        int floor =
                (int) Math.min(FLOORS - 1, Math.round(FLOORS_PER_DECADE * Math.log10(1 + noiseShare / LEAST_FLOOR)));
        int index = 2 * (room * FLOORS + floor) + (backscatter ? 1 : 0);
        EchoModel model = built[index];
        if (model == null) {
            double echoes = Math.pow(10, powerDb(room) / 10);
            model = new EchoModel(
                    tones,
                    antennas,
                    2 * Math.PI * decayCells(room) / tones,
                    backscatter ? echoes : 0,
                    echoes,
                    LEAST_FLOOR * Math.pow(10, (double) floor / FLOORS_PER_DECADE));
            built[index] = model;
        }
        return model;
    }
}
