package io.scatterloc.model.site;

/** One illuminator. Its comb lies {@code offsetHz} from the centre frequency. */
public record Transmitter(String id, Point position, double offsetHz, int pilotRoot) {}
