package io.scatterloc.simulator;

import java.util.SplittableRandom;

/** Independent random streams, so that changing one part of a scenario leaves the others as they were. */
enum Draws {
    ROOM(1),
    TRANSMITTER(2),
    WANDER(3),
    IDS(4),
    TAG(5),
    PACKET(6),
    CHAIN(7),
    NOISE(8),
    INTERFERER(9),
    TURN(10),
    IDLE(11),
    TAG_FLAW(12),
    DRIFT(13),
    ANTENNA(14),
    SURVEY(15);

    private final long key;

    Draws(long key) {
        this.key = key;
    }

    /** The stream for one thing of this kind, such as a tag and a window. */
    SplittableRandom of(long seed, long... indices) {
        long state = scramble(scramble(seed) + key);
        for (long index : indices) {
            state = scramble(state + index);
        }
        return new SplittableRandom(state);
    }

    /** Uniform between −limit and +limit; the limit may be 0. */
    static double within(SplittableRandom random, double limit) {
        return limit * (2 * random.nextDouble() - 1);
    }

    private static long scramble(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
