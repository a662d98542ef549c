package io.scatterloc.outputs;

/** What an output can be told. */
public sealed interface Notice permits Report, Position, TagEvent {}
