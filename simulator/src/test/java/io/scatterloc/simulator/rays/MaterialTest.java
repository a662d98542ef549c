package io.scatterloc.simulator.rays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MaterialTest {
    @ParameterizedTest
    @EnumSource(Material.class)
    void noSurfaceReflectsMoreThanItGetsAndEveryOneMirrorsAGrazingWave(Material material) {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            Material.Surface surface = material.at(random.nextDouble(4e8, 6e9));
            double cosTheta = random.nextDouble();
            double te = surface.transverseElectric(cosTheta).getMagnitude();
            assertThat(te).isLessThan(1);
            assertThat(surface.transverseMagnetic(cosTheta).getMagnitude()).isLessThanOrEqualTo(te);
            assertThat(surface.transverseElectric(0).real).isCloseTo(-1, within(1e-9));
            assertThat(surface.transverseMagnetic(0).real).isCloseTo(-1, within(1e-9));
        }
    }

    @Test
    void aLosslessSurfaceHasTheTextbookValuesHeadOnAndAtBrewstersAngle() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 50; trial++) {
            double index = random.nextDouble(1.1, 9);
            Material.Surface surface = new Material.Surface(index * index, 0);
            assertThat(surface.transverseElectric(1).real).isCloseTo((1 - index) / (1 + index), within(1e-9));
            assertThat(surface.transverseMagnetic(Math.cos(Math.atan(index))).getMagnitude())
                    .isLessThan(1e-6);
        }
    }

    @Test
    void metalInvertsAFieldAlongItAndKeepsOneAcrossIt() {
        assertThat(Material.METAL.at(9e8).transverseElectric(0.5).real).isCloseTo(-1, within(1e-3));
        assertThat(Material.METAL.at(9e8).transverseMagnetic(0.5).real).isCloseTo(1, within(1e-3));
    }

    /** MathWorks' buildingMaterialPermittivity lists these conductivities for 9 GHz, and ε″ is 17.98 σ / f in GHz. */
    @Test
    void theLossesAgreeWithAnotherReadingOfTheTable() {
        assertThat(Material.CONCRETE.at(9e9).im()).isCloseTo(-17.98 * 0.19305 / 9, within(1e-3));
        assertThat(Material.PLASTERBOARD.at(9e9).im()).isCloseTo(-17.98 * 0.054914 / 9, within(1e-3));
    }
}
