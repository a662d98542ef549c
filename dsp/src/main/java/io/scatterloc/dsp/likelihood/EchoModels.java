package io.scatterloc.dsp.likelihood;

import org.jspecify.annotations.Nullable;

/**
 * The echo models that a room can have, on a grid of decay, echo power and floor. Each is built when first needed, in
 * about a millisecond, and then kept; a room uses a handful.
 */
final class EchoModels {
    /** In resolution cells, c / bandwidth. */
    private static final double[] DECAYS = {0.5, 0.707, 1, 1.414, 2, 2.83, 4};

    /** Of one path through the room, relative to its direct part. Any more, and the model would hardly look for that part. */
    private static final double[] ECHO_POWERS = {0.003, 0.01, 0.03, 0.1, 0.3, 1, 3};

    /** No array or calibration matches the model to better than −40 dB, however little noise there is. */
    private static final double LEAST_FLOOR = 1e-4;

    private static final int FLOORS_PER_DECADE = 2;
    private static final int FLOORS = 4 * FLOORS_PER_DECADE + 1;

    static final int ROOMS = DECAYS.length * ECHO_POWERS.length;

    /** Where the search for the room starts: the middle of the grid. */
    static final int FIRST_GUESS = 2 * ECHO_POWERS.length + 4;

    private final int tones;
    private final int antennas;
    private final @Nullable EchoModel[] built = new EchoModel[2 * ROOMS * FLOORS];

    EchoModels(int tones, int antennas) {
        this.tones = tones;
        this.antennas = antennas;
    }

    /** The room one step away in direction 0 to 3, or −1 at the grid's edge. */
    static int neighbour(int room, int direction) {
        int decay = room / ECHO_POWERS.length + (direction == 0 ? 1 : direction == 1 ? -1 : 0);
        int power = room % ECHO_POWERS.length + (direction == 2 ? 1 : direction == 3 ? -1 : 0);
        return decay < 0 || decay >= DECAYS.length || power < 0 || power >= ECHO_POWERS.length
                ? -1
                : decay * ECHO_POWERS.length + power;
    }

    /** The share of a path's power that is echoes. */
    static double echoShare(int room) {
        double echoes = ECHO_POWERS[room % ECHO_POWERS.length];
        return echoes / (1 + echoes);
    }

    EchoModel carrier(int room, double noiseShare) {
        return get(room, noiseShare, false);
    }

    /** A tag's signal crosses the room twice: (1 + echoes) on the way to it, times (1 + echoes) on the way on. */
    EchoModel backscatter(int room, double noiseShare) {
        return get(room, noiseShare, true);
    }

    private EchoModel get(int room, double noiseShare, boolean twice) {
        int floor =
                (int) Math.min(FLOORS - 1, Math.round(FLOORS_PER_DECADE * Math.log10(1 + noiseShare / LEAST_FLOOR)));
        int index = 2 * (room * FLOORS + floor) + (twice ? 1 : 0);
        EchoModel model = built[index];
        if (model == null) {
            double echoes = ECHO_POWERS[room % ECHO_POWERS.length];
            model = new EchoModel(
                    tones,
                    antennas,
                    2 * Math.PI * DECAYS[room / ECHO_POWERS.length] / tones,
                    twice ? echoes : 0,
                    twice ? echoes * (1 + echoes) : echoes,
                    LEAST_FLOOR * Math.pow(10, (double) floor / FLOORS_PER_DECADE));
            built[index] = model;
        }
        return model;
    }
}
