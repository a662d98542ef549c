package io.scatterloc.simulator;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Waveform;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Mutual coupling between an array's elements, as parallel half-wave dipoles on conjugate-matched loads. The voltages
 * on the loads are (I + Z / 2R)⁻¹ times those of lone elements, where Z holds the mutual impedances and R is a dipole's
 * radiation resistance.
 */
final class Coupling {
    private static final double RADIATION_OHMS = 73.1;

    /** The impedance of free space over 4π. */
    private static final double FIELD_OHMS = 29.98;

    private static final int INTEGRATION_STEPS = 256;

    private final int elements;

    /** The complex matrix A + jB as the real one [A −B; B A]. */
    private final DMatrixRMaj mixing;

    Coupling(AntennaArray array, double hz) {
        elements = array.elements();
        mixing = CommonOps_DDRM.identity(2 * elements);
        for (int row = 0; row < elements; row++) {
            for (int column = 0; column < elements; column++) {
                if (row != column) {
                    Point apart = array.offsetsM()
                            .get(row)
                            .minus(array.offsetsM().get(column))
                            .times(hz / Waveform.SPEED_OF_LIGHT_M_PER_S);
                    Complex_F64 ohms = mutualOhms(Math.hypot(apart.x(), apart.y()), apart.z());
                    mixing.set(row, column, ohms.real / (2 * RADIATION_OHMS));
                    mixing.set(elements + row, elements + column, ohms.real / (2 * RADIATION_OHMS));
                    mixing.set(row, elements + column, -ohms.imaginary / (2 * RADIATION_OHMS));
                    mixing.set(elements + row, column, ohms.imaginary / (2 * RADIATION_OHMS));
                }
            }
        }
        if (!CommonOps_DDRM.invert(mixing)) {
            throw new IllegalStateException("a passive array's impedance matrix cannot be singular: " + array);
        }
    }

    /**
     * The mutual impedance of two upright dipoles, by the induced-EMF method. One dipole's near field is that of two
     * spherical waves from its tips. It is integrated along the other's current cos kz, so Z is the sum over both tips of
     * j · 30 Ω · ∫ cos kz · exp(−jkr) / r dz, where r is the distance from that tip.
     */
    static Complex_F64 mutualOhms(double besideWavelengths, double aboveWavelengths) {
        double step = 0.5 / INTEGRATION_STEPS;
        Complex_F64 ohms = new Complex_F64();
        for (int i = 0; i < INTEGRATION_STEPS; i++) {
            double z = -0.25 + (i + 0.5) * step;
            for (int side = -1; side <= 1; side += 2) {
                // The floor keeps the sum finite where one dipole touches the other's tip.
                double r = Math.max(step / 2, Math.hypot(besideWavelengths, aboveWavelengths + z - side * 0.25));
                double weight = FIELD_OHMS * Math.cos(2 * Math.PI * z) / r * step;
                ohms.real += weight * Math.sin(2 * Math.PI * r);
                ohms.imaginary += weight * Math.cos(2 * Math.PI * r);
            }
        }
        return ohms;
    }

    /** Mixes the elements at each tone, in place. */
    void mix(FrequencyResponse response) {
        DMatrixRMaj lone = new DMatrixRMaj(2 * elements, response.re()[0].length);
        for (int m = 0; m < elements; m++) {
            System.arraycopy(response.re()[m], 0, lone.data, lone.getIndex(m, 0), lone.numCols);
            System.arraycopy(response.im()[m], 0, lone.data, lone.getIndex(elements + m, 0), lone.numCols);
        }
        DMatrixRMaj mixed = CommonOps_DDRM.mult(mixing, lone, lone.createLike());
        for (int m = 0; m < elements; m++) {
            System.arraycopy(mixed.data, mixed.getIndex(m, 0), response.re()[m], 0, mixed.numCols);
            System.arraycopy(mixed.data, mixed.getIndex(elements + m, 0), response.im()[m], 0, mixed.numCols);
        }
    }
}
