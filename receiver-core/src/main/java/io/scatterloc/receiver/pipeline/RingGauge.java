package io.scatterloc.receiver.pipeline;

/** How full a ring is, in slots. Any thread may ask. */
public interface RingGauge {
    int size();

    int used();

    int highWater();
}
