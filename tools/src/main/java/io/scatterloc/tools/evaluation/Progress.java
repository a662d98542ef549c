package io.scatterloc.tools.evaluation;

/** Hears how far a long job has come. It may throw to stop the job. */
@FunctionalInterface
public interface Progress {
    /** The share done runs from 0 to 1. */
    void at(double share, String detail);

    /** For a step that takes the job from one share to another. */
    default Progress part(double from, double to) {
        return (share, detail) -> at(from + share * (to - from), detail);
    }
}
