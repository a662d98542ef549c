package io.scatterloc.outputs.history;

import java.util.ArrayList;
import java.util.List;

/**
 * Chooses the positions that outlast thinning, for one tag in one window. The choice depends on nothing outside the
 * window, so it can be made in any order, and again.
 */
final class Sieve {
    /** The least time between kept positions, unless the tag fell silent between them. */
    static final long MOVING_MICROS = 7_000_000;

    /** A track that has gone this far, and beyond its own radius, has moved whatever its flag says. */
    private static final double DRIFT_MM = 500;

    private static final String TRACK = "SELECT " + Rows.TIME_US + ", flags, track_x_mm, track_y_mm, track_radius95_mm"
            + " FROM positions WHERE " + Rows.IN_SLOTS + " AND tag = ?3 ORDER BY slot, tag, offset_us";

    /** A stored position, as far as thinning looks at it. */
    record Sample(long micros, boolean moving, double xMm, double yMm, double radiusMm) {}

    /**
     * A position that stands for those after it.
     *
     * @param heldMicros for how long: until the next kept one, or until the tag would be silent if none came
     */
    record Kept(long micros, long heldMicros, double xMm, double yMm) {}

    private Sieve() {}

    static <E extends Exception> List<Sample> samples(Source<E> source, long window, long tagId) throws E {
        return source.list(
                TRACK,
                row -> new Sample(
                        row.getLong(1),
                        Rows.trackMoves(row.getLong(2)),
                        row.getDouble(3),
                        row.getDouble(4),
                        row.getDouble(5)),
                Times.firstSlot(window),
                Times.firstSlot(window + 1) - 1,
                tagId);
    }

    /** Keeps the first sample, the first after a silence, one every few seconds of a move, and where the move ends. */
    static List<Kept> sift(List<Sample> samples, long silenceMicros) {
        List<Kept> kept = new ArrayList<>();
        if (samples.isEmpty()) {
            return kept;
        }
        Sample head = samples.get(0);
        long heardMicros = head.micros;
        boolean moved = head.moving;
        for (Sample next : samples.subList(1, samples.size())) {
            moved |= next.moving;
            boolean due = next.micros - head.micros >= MOVING_MICROS && (moved || drifted(head, next));
            if (due || next.micros - heardMicros > silenceMicros) {
                kept.add(until(head, Math.min(next.micros, heardMicros + silenceMicros)));
                head = next;
                moved = next.moving;
            }
            heardMicros = next.micros;
        }
        kept.add(until(head, heardMicros + silenceMicros));
        return kept;
    }

    private static boolean drifted(Sample from, Sample to) {
        double x = to.xMm - from.xMm;
        double y = to.yMm - from.yMm;
        return Math.sqrt(x * x + y * y) > Math.max(DRIFT_MM, to.radiusMm);
    }

    private static Kept until(Sample head, long endMicros) {
        return new Kept(head.micros, endMicros - head.micros, head.xMm, head.yMm);
    }
}
