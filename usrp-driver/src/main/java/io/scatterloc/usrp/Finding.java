package io.scatterloc.usrp;

/** Something about the host or the radio that lets it run, but badly, and what the operator can do about it. */
public record Finding(String problem, String remedy) {}
