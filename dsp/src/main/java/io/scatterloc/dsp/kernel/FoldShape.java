package io.scatterloc.dsp.kernel;

/**
 * Where a fold reads and writes, in array elements. Quad q of period p is read at p · periodStep + q · wordStep, and its
 * sum is written at q · outStep.
 */
public record FoldShape(int periods, int periodStep, int quads, int wordStep, int outStep) {}
