package io.scatterloc.localization.learning;

import io.scatterloc.model.site.ArrayTrim;
import java.util.stream.IntStream;

/**
 * The layout of the vector of terms that all tags share: the range bias that all transmitters have in common, each
 * one's own, the phase of each channel after the first, and the array's turn and stretch. Units are metres and radians.
 */
record Terms(int transmitters, int elements) {
    static final int COMMON_BIAS = 0;

    int size() {
        return transmitters + elements + 2;
    }

    int ownBias(int tx) {
        return 1 + tx;
    }

    /** The first element is the reference, so it has no term. */
    int phase(int element) {
        return transmitters + element;
    }

    int axis() {
        return transmitters + elements;
    }

    int stretch() {
        return axis() + 1;
    }

    ArrayTrim trim(double[] terms) {
        return new ArrayTrim(terms[axis()], terms[stretch()]);
    }

    int[] biases() {
        return IntStream.rangeClosed(0, transmitters).toArray();
    }

    int[] phases() {
        return IntStream.range(1, elements).map(this::phase).toArray();
    }

    double[] biasM(double[] terms) {
        return IntStream.range(0, transmitters)
                .mapToDouble(tx -> terms[COMMON_BIAS] + terms[ownBias(tx)])
                .toArray();
    }

    double[] phaseRadians(double[] terms) {
        return IntStream.range(0, elements)
                .mapToDouble(m -> m == 0 ? 0 : terms[phase(m)])
                .toArray();
    }
}
