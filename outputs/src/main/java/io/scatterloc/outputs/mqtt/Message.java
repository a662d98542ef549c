package io.scatterloc.outputs.mqtt;

/** One publication. */
record Message(String topic, String json, Kind kind) {
    /** A full queue drops positions before it drops events. A state is retained, and is made anew rather than queued. */
    enum Kind {
        POSITION,
        EVENT,
        STATE
    }
}
