package io.scatterloc.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.rays.Ray;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.ejml.data.Complex_F64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinksTest {
    private static final Site SITE = Testbed.withHeights();
    private static final Receiver RECEIVER = SITE.receivers().get(0);
    private static final Point PLACE = new Point(-5, 2, 1);

    private static Scenario.Builder lab() {
        return Scenario.builder(SITE).room(Room.LAB).transmitterPpm(0).transmitterLinewidthHz(0);
    }

    private static Links links(Scenario.Builder builder) {
        return new Simulation(builder.build()).links(RECEIVER);
    }

    private static Complex_F64 entry(FrequencyResponse response, int element, int tone) {
        return new Complex_F64(response.re()[element][tone], response.im()[element][tone]);
    }

    private static double radians(Complex_F64 value) {
        return Math.atan2(value.imaginary, value.real);
    }

    @Test
    void theSamplesCarryTheResponsesAsPeopleChangeThem() throws IOException {
        Scenario.Builder builder = lab().people(30)
                .coupling(true)
                .tagQ(6)
                .surveyErrorM(0.1)
                .uncalibrated(true)
                .seconds(0.0225)
                .packet(new ScriptedPacket(PLACE, 0.022, 0xabc, 1, 40, 0));
        Recording recording = Recording.of(builder);
        Links links = links(builder);
        double hz = SITE.waveform().toneHz(SITE.transmitters().get(1), 30);
        double twentyPeriods = 20 / 240e3;
        for (int m = 0; m < 4; m++) {
            for (double seconds : new double[] {0.002, 0.022}) {
                assertThat(Math.sqrt(recording.tonePower(m, hz, seconds, seconds + twentyPeriods)))
                        .isCloseTo(entry(links.carriers(seconds).get(1), m, 30).getMagnitude(), within(1.5));
            }
            // The preamble starts with two equal bits, which last longer than the measurement.
            assertThat(Math.sqrt(recording.tonePower(4 + m, hz, 0.022, 0.022 + twentyPeriods)))
                    .isCloseTo(
                            100
                                    * entry(
                                                    links.backscatter("00000abc", PLACE, 0.022)
                                                            .get(1),
                                                    m,
                                                    30)
                                            .getMagnitude(),
                            within(1.5));
        }
        assertThat(entry(links.carriers(0.022).get(1), 0, 30)
                        .minus(entry(links.carriers(0.002).get(1), 0, 30))
                        .getMagnitude())
                .isGreaterThan(3);
    }

    @Test
    void inABuildingEachElementHasItsOwnDistanceFromTheSource() {
        Point near = new Point(-8.8, 3.6, 1.2);
        double distanceM = near.distanceTo(RECEIVER.position());
        FrequencyResponse response = new Propagation(SITE, Room.OFFICE, 1)
                .atArray(List.of(new Ray(near, distanceM, 1, 0)), RECEIVER, List.of(new Tones(9e8, 0, 1)));
        for (int m = 0; m < 4; m++) {
            double ownM = near.distanceTo(new Point(-9 + (m - 1.5) * 0.159, 3, 1.8));
            assertThat(Math.IEEEremainder(
                            radians(entry(response, m, 0)) + 2 * Math.PI * 9e8 * ownM / 299_792_458, 2 * Math.PI))
                    .isCloseTo(0, within(1e-9));
        }
    }

    @Test
    void aTagsAntennaAddsAboutAMetreThatDiffersFromTagToTag() {
        FrequencyResponse ideal = links(lab()).backscatter("1", PLACE, 0).get(0);
        Links resonant = links(lab().tagQ(6));
        DoubleSummaryStatistics extraM = new DoubleSummaryStatistics();
        for (int tag = 0; tag < 30; tag++) {
            FrequencyResponse real =
                    resonant.backscatter(Integer.toHexString(tag), PLACE, 0).get(0);
            Complex_F64 low = entry(real, 0, 0).divide(entry(ideal, 0, 0));
            Complex_F64 high = entry(real, 0, 40).divide(entry(ideal, 0, 40));
            assertThat(low.getMagnitude()).isLessThan(1);
            extraM.accept(-radians(high.divide(low)) / (2 * Math.PI * 40 * 960e3) * 299_792_458);
        }
        // Two passes at resonance give 2Qc / πf = 1.24 m, and both bands lie a little off it.
        assertThat(extraM.getAverage()).isBetween(0.95, 1.24);
        assertThat(extraM.getMax() - extraM.getMin()).isBetween(0.2, 0.6);
    }

    /** These are the textbook mutual impedances of half-wave dipoles side by side. */
    @ParameterizedTest
    @CsvSource({"0.1,67.3,7.5", "0.5,-12.5,-29.9", "1,4.0,17.7"})
    void mutualImpedancesAreThoseOfTheInducedEmfMethod(double wavelengths, double resistance, double reactance) {
        assertThat(Coupling.mutualOhms(wavelengths, 0).real).isCloseTo(resistance, within(0.1));
        assertThat(Coupling.mutualOhms(wavelengths, 0).imaginary).isCloseTo(reactance, within(0.1));
    }

    @Test
    void coupledVoltagesSolveTheArraysCircuit() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20; trial++) {
            int elements = random.nextInt(1, 7);
            double wavelengths = random.nextDouble(0.1, 2);
            int lit = random.nextInt(elements);
            FrequencyResponse response = new FrequencyResponse(elements, 2);
            response.im()[lit][1] = 1;
            new Coupling(new AntennaArray(elements, wavelengths, 0, AntennaArray.Facing.BOTH), 299_792_458)
                    .mix(response);
            for (int m = 0; m < elements; m++) {
                Complex_F64 induced = new Complex_F64();
                for (int k = 0; k < elements; k++) {
                    Complex_F64 ohms =
                            k == m ? new Complex_F64(146.2, 0) : Coupling.mutualOhms(Math.abs(k - m) * wavelengths, 0);
                    induced = induced.plus(ohms.times(entry(response, k, 1)));
                }
                assertThat(induced.minus(new Complex_F64(0, m == lit ? 146.2 : 0))
                                .getMagnitude())
                        .isLessThan(1e-6);
            }
        }
        assertThat(links(lab().coupling(true)).carriers(0).get(0).re()[0])
                .isNotEqualTo(links(lab()).carriers(0).get(0).re()[0]);
    }

    @Test
    void misplacedRadiosHearTheSameRoomFromWhereTheyStand() {
        Simulation exact = new Simulation(lab().build());
        Simulation sloppy =
                new Simulation(lab().surveyErrorM(0.1).axisErrorRadians(0.05).build());
        assertThat(exact.asBuilt()).isEqualTo(SITE);
        Receiver built = sloppy.asBuilt().receivers().get(0);
        assertThat(built.position().distanceTo(RECEIVER.position())).isBetween(1e-3, 0.1 * Math.sqrt(2));
        assertThat(Math.abs(built.array().axisRadians())).isBetween(1e-4, 0.05);
        for (int i = 0; i < 4; i++) {
            FrequencyResponse room =
                    exact.propagation().carrier(sloppy.asBuilt().transmitters().get(i), built);
            assertThat(sloppy.links(RECEIVER).carriers(0).get(i).re()[3][9])
                    .isCloseTo(900 * room.re()[3][9], within(1e-6));
        }
    }

    @Test
    void tagsKeepTheirOwnHeightsAndEverySecondOneIsNudged(@TempDir Path dir) throws IOException {
        Simulation simulation = new Simulation(
                lab().tags(40).collisions(false).heightSpreadM(0.8).nudgeM(0.1).build());
        Map<String, Point> before =
                simulation.packets(0, 0.3).stream().collect(Collectors.toMap(SentPacket::tag, SentPacket::position));
        List<SentPacket> after = simulation.packets(0.3, 0.6);
        assertThat(after.stream().map(packet -> packet.position().distanceTo(before.get(packet.tag()))))
                .allSatisfy(movedM -> assertThat(movedM).isLessThan(0.1001))
                .filteredOn(movedM -> movedM > 0)
                .hasSize(20);
        TruthFiles.write(dir, simulation);
        DoubleSummaryStatistics heightsM = SurveyedTags.read(dir.resolve(TruthFiles.TAGS), SITE.tag()).values().stream()
                .mapToDouble(Point::z)
                .summaryStatistics();
        assertThat(heightsM.getMin()).isBetween(0.2, 0.4);
        assertThat(heightsM.getMax()).isBetween(1.6, 1.8);
    }

    @Test
    void whatCannotBeBuiltIsRefusedWithTheRemedy() {
        assertThatThrownBy(() -> new Simulation(
                        Scenario.builder(Testbed.site()).room(Room.PLANT).build()))
                .hasMessageContaining("area.tag_height_m");
        assertThatThrownBy(lab().room(Room.HALL)
                        .people(2)
                        .heightSpreadM(1.5)
                        .nudgeM(1)
                        .seconds(Double.POSITIVE_INFINITY)::build)
                .hasMessageContainingAll("office, lab or plant", "under the floor", "half time");
        assertThatThrownBy(() -> new Simulation(lab().surveyErrorM(10).build()))
                .hasMessageContaining("outside the building");
    }
}
