package io.scatterloc.outputs.mqtt;

/** One publication. A full queue drops positions before it drops events. */
record Message(String topic, String json, boolean event) {}
