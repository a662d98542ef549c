package io.scatterloc.tools.evaluation.study;

/**
 * One curve of the study.
 *
 * @param locator empty for a range, an angle or the bound
 * @param transmitters how many took part
 */
record Series(Kind kind, String estimator, String locator, int transmitters) {
    /** Stands in for an estimator's name. */
    static final String BOUND = "cramer-rao";

    enum Kind {
        RANGE("m"),
        ANGLE("deg"),
        POSITION("m"),
        /** The same packets, with idle tags in the room. */
        AMONG_IDLE_TAGS("m"),
        RANGE_ONLY("m"),
        RANGE_AND_ANGLE("m");

        final String unit;

        Kind(String unit) {
            this.unit = unit;
        }
    }

    boolean isBound() {
        return estimator.equals(BOUND);
    }
}
