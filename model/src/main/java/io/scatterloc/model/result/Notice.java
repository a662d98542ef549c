package io.scatterloc.model.result;

/** What an output can be told. An event comes alone when no packet caused it, as when a tag falls silent. */
public sealed interface Notice permits Report, Position, TagEvent {}
