package io.scatterloc.fusion.wire;

import static io.scatterloc.fusion.wire.Unusable.belongs;
import static io.scatterloc.fusion.wire.Unusable.require;

import io.scatterloc.model.result.LinkLikelihood;
import java.nio.ByteBuffer;

/**
 * A link's likelihood within an observation record. It is most of the record, but its coefficients need their 32 bits:
 * a strong link's terms reach 10⁵ and nearly cancel at the peak, so that 16 bits move a fix by centimetres.
 */
final class LikelihoodFormat {
    private static final int LEAST_KNOTS = 4;

    private LikelihoodFormat() {}

    static int bytes(LinkLikelihood likelihood) {
        return 2 * Short.BYTES + 3 * Double.BYTES + likelihood.bytes();
    }

    static void write(LinkLikelihood likelihood, ByteBuffer out) {
        out.putShort((short) likelihood.terms()).putShort((short) likelihood.knots());
        out.putDouble(likelihood.firstRangeM()).putDouble(likelihood.stepM()).putDouble(likelihood.peak());
        for (float coefficient : likelihood.coefficients()) {
            out.putFloat(coefficient);
        }
    }

    /**
     * Format 1 counts elements and not terms, and holds an echo share that nothing uses.
     *
     * @param siteTerms the number of terms that the receiver's array has in the site file
     */
    static LinkLikelihood read(ByteBuffer in, int version, int siteTerms) throws Unusable {
        int terms = version == 1 ? 2 * in.get() - 1 : Short.toUnsignedInt(in.getShort());
        belongs(terms == siteTerms, "its receiver has another number of elements in the site file");
        int knots = Short.toUnsignedInt(in.getShort());
        double firstM = in.getDouble();
        double stepM = in.getDouble();
        double peak = in.getDouble();
        if (version == 1) {
            in.getDouble();
        }
        require((long) knots * terms * Float.BYTES <= in.remaining(), "it is cut short");
        float[] coefficients = new float[knots * terms];
        double sum = firstM + stepM + peak;
        for (int i = 0; i < coefficients.length; i++) {
            coefficients[i] = in.getFloat();
            sum += coefficients[i];
        }
        require(knots >= LEAST_KNOTS && Double.isFinite(sum) && stepM > 1e-6, "a likelihood's values are out of range");
        return new LinkLikelihood(firstM, stepM, terms, coefficients, peak);
    }
}
