package io.scatterloc.dsp.estimate;

/** A path's place on the two grids. It is filled by an estimator and used again. */
final class Arrival {
    /** In steps of the delay grid, counted on from the window's start without wrapping round the circle. */
    int delay;

    /** An index into the {@link AngleGrid}. */
    int angle;
}
