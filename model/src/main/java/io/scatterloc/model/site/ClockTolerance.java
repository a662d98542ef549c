package io.scatterloc.model.site;

/** The largest clock errors that the receiver searches over. */
public record ClockTolerance(double transmitterPpm, double tagPpm) {
    public static final ClockTolerance DEFAULT = new ClockTolerance(10, 20);
}
