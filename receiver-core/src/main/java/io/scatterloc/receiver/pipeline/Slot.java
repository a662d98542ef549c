package io.scatterloc.receiver.pipeline;

/** An event of a ring. Its fields pass from stage to stage with the ring's sequences. */
abstract class Slot {
    /** The stream has ended, and this event holds nothing else. */
    boolean end;
}
