package io.scatterloc.simulator;

/** A time in which a transmitter is silent. Its clock runs on. */
public record Outage(String transmitter, double fromSeconds, double toSeconds) {}
