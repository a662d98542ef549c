package io.scatterloc.receiver.pipeline;

/** One step of work on a ring's events. Each instance has a thread to itself. */
interface Stage<T extends Slot> {
    void process(T slot);

    /** Called about ten times a second while no events come. */
    default void idle() {}

    /** Called once, after the last event. */
    default void finish() {}
}
