package io.scatterloc.simulator.rays;

import org.ejml.data.Complex_F64;
import org.ejml.ops.ComplexMath_F64;

/**
 * Building materials from Table 3 of ITU-R P.2040-1: a relative permittivity, and a conductivity of c · f^d in S/m with
 * f in GHz. The table begins at 1 GHz, so 900 MHz lies a little below its range.
 */
enum Material {
    CONCRETE(5.31, 0.0326, 0.8095),
    PLASTERBOARD(2.94, 0.0116, 0.7076),
    METAL(1, 1e7, 0);

    private static final double VACUUM_PERMITTIVITY_F_PER_M = 8.8541878128e-12;

    private final double permittivity;
    private final double conductivityAt1GHz;
    private final double conductivityExponent;

    Material(double permittivity, double conductivityAt1GHz, double conductivityExponent) {
        this.permittivity = permittivity;
        this.conductivityAt1GHz = conductivityAt1GHz;
        this.conductivityExponent = conductivityExponent;
    }

    Surface at(double hz) {
        double conductivity = conductivityAt1GHz * Math.pow(hz / 1e9, conductivityExponent);
        return new Surface(permittivity, -conductivity / (2 * Math.PI * hz * VACUUM_PERMITTIVITY_F_PER_M));
    }

    /** A thick, flat slab with the complex relative permittivity η = re + j · im. θ is measured from its normal. */
    record Surface(double re, double im) {
        /** Fresnel's coefficient for a field parallel to the surface (TE). It is −1 on a perfect conductor. */
        Complex_F64 transverseElectric(double cosTheta) {
            return reflection(cosTheta, 0, cosTheta);
        }

        /** Fresnel's coefficient for a field in the plane of incidence (TM). It is +1 on a perfect conductor. */
        Complex_F64 transverseMagnetic(double cosTheta) {
            return reflection(re * cosTheta, im * cosTheta, cosTheta);
        }

        /** (a − √(η − sin²θ)) / (a + √(η − sin²θ)), where a is cos θ for TE and η · cos θ for TM. */
        private Complex_F64 reflection(double aRe, double aIm, double cosTheta) {
            Complex_F64 root = new Complex_F64();
            ComplexMath_F64.sqrt(new Complex_F64(re - 1 + cosTheta * cosTheta, im), root);
            return new Complex_F64(aRe - root.real, aIm - root.imaginary)
                    .divide(new Complex_F64(aRe + root.real, aIm + root.imaginary));
        }
    }
}
