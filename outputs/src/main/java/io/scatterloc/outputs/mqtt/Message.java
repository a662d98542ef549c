package io.scatterloc.outputs.mqtt;

/** One publication. An event outlives positions in a full queue. */
record Message(String topic, String json, boolean event) {}
