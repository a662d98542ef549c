package io.scatterloc.receiver.pipeline;

/** How full a ring is, in slots. Any thread may ask. */
public interface RingGauge {
    int size();

    int used();

    int highWater();

    /** The first of the stages that have yet to finish the oldest slot. */
    default String slowestStage() {
        return "unknown";
    }
}
