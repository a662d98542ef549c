package io.scatterloc.receiver.service;

/** One part of a reload, checked and ready. Making it has changed nothing; carrying it out cannot be refused. */
public interface Change {
    /**
     * Carries it out, on the supervising thread.
     *
     * @param atSwitch is to be run once, on any thread, between the last notice of the old settings and the first of the new
     */
    void begin(Runnable atSwitch);

    /** Tidies up, on the supervising thread, after the switch. */
    default void end() {}
}
