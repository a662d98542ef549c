package io.scatterloc.model.site;

/**
 * What tags send.
 *
 * @param preamble the characters 0 and 1, in the order sent
 */
public record TagFormat(double shiftHz, double bitSeconds, String preamble, int idBits, int payloadBits) {}
