package io.scatterloc.dsp.kernel;

/** Where a fold reads: step n of period p lies p · periodWords + n · stepWords after the first. */
public record FoldShape(int periods, int periodWords, int steps, int stepWords) {}
