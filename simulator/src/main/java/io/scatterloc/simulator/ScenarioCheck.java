package io.scatterloc.simulator;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Finds all that is wrong with a scenario, and reports it at once. */
final class ScenarioCheck {
    static final int MAX_PPM = 1000;
    static final int MAX_BIT_PPM = 100_000;

    private static final int MAX_TAGS = 100_000;
    private static final int MAX_LINEWIDTH_HZ = 1000;
    private static final int MAX_DB = 200;

    private final List<String> faults = new ArrayList<>();
    private final Scenario scenario;
    private final Site site;

    private ScenarioCheck(Scenario scenario) {
        this.scenario = scenario;
        site = scenario.site();
    }

    static void require(Scenario scenario) {
        ScenarioCheck check = new ScenarioCheck(scenario);
        check.settings();
        check.flaws();
        check.place();
        scenario.script().forEach(check::packet);
        check.impairments();
        if (!check.faults.isEmpty()) {
            throw new BadInputException("cannot simulate: " + String.join("\n  and ", check.faults));
        }
    }

    private void settings() {
        long ids = 1L << Math.min(30, site.tag().idBits());
        range("the number of tags", scenario.tags(), 0, Math.min(MAX_TAGS, ids));
        expect(scenario.seconds() > 0, "the length is " + scenario.seconds() + " s; make it positive");
        range("the SNR in dB", scenario.snrDb(), -MAX_DB, MAX_DB);
        range("an idle tag's cross-section in m²", scenario.idleCrossSectionM2(), 0, 10);
        expect(
                scenario.idleCrossSectionM2() == 0 || (scenario.speedMPerS() == 0 && scenario.nudgeM() == 0),
                "idle tags that move would change the room, which is static; set the speed to 0, and use no nudge");
        range("the speed in m/s", scenario.speedMPerS(), 0, 100);
        range("the share of tags that walk", scenario.walkingShare(), 0, 1);
        range("the transmitters' clock error in ppm", scenario.transmitterPpm(), 0, MAX_PPM);
        range("the tags' clock error in ppm", scenario.tagPpm(), 0, MAX_PPM);
        double packetSeconds = new PacketLayout(site.tag()).bits()
                * site.tag().bitSeconds()
                / (1 - 1e-6 * (scenario.tagPpm() + scenario.bitPpm()));
        double neededSeconds = packetSeconds * (scenario.collisions() ? 1 : scenario.tags());
        double window = scenario.windowSeconds();
        if (!(window > 0 && Double.isFinite(window))) {
            faults.add("the window is " + window + " s; make it positive and finite");
        } else if (scenario.tags() > 0 && window < neededSeconds) {
            faults.add("the window of " + window + " s is too short for "
                    + (scenario.collisions() ? "a packet" : scenario.tags() + " tags without collisions")
                    + "; make it at least " + Math.ceil(neededSeconds * 1e4) / 1e4 + " s");
        }
    }

    private void flaws() {

        range("the error of the tags' bit rate in ppm", scenario.bitPpm(), 0, MAX_BIT_PPM);
        range("the tags' chirp in ppm", scenario.tagChirpPpm(), 0, MAX_PPM);
        range("the tags' linewidth in Hz", scenario.tagLinewidthHz(), 0, MAX_LINEWIDTH_HZ);
        range("the Q of the tags' antennas", scenario.tagQ(), 0, 1000);

        range("the transmitters' linewidth in Hz", scenario.transmitterLinewidthHz(), 0, MAX_LINEWIDTH_HZ);
        expect(
                scenario.transmitterImageDb() <= 0,
                "the transmitters' image is " + scenario.transmitterImageDb()
                        + " dBc; use a level below 0, such as -35");
    }

    private void place() {
        Installation installation = scenario.installation();
        range("the survey error in m", installation.surveyErrorM(), 0, 10);
        range("the axis error in degrees", Math.toDegrees(installation.axisErrorRadians()), 0, 180);
        double spreadM = installation.heightSpreadM().orElse(0);
        range("the tags' height spread in m", spreadM, 0, 100);
        expect(
                spreadM <= Math.max(0, site.area().min().z()),
                "a height spread of " + spreadM
                        + " m would put tags under the floor; use a site whose area.tag_height_m is at least that");
        range("the number of people", scenario.people(), 0, 1000);
        expect(
                scenario.people() == 0 || scenario.room().isBuilding(),
                "people need a building to walk in; use the room office, lab or plant");
        range("the nudge in m", scenario.nudgeM(), 0, 100);
        expect(
                scenario.nudgeM() == 0 || Double.isFinite(scenario.seconds()),
                "an endless run has no half time for the nudge; give it a length");
    }

    private void packet(ScriptedPacket packet) {
        Point at = packet.position();
        expect(
                Double.isFinite(packet.startSeconds() + at.x() + at.y() + at.z()),
                packet + " needs a finite start and position");
        field("id", packet.id(), site.tag().idBits());
        field("payload", packet.payload(), site.tag().payloadBits());
        range("a packet's gain in dB", packet.gainDb(), -MAX_DB, MAX_DB);
        range("a packet's clock error in ppm", packet.clockPpm(), -MAX_PPM, MAX_PPM);
        range("the error of a packet's bit rate in ppm", packet.bitPpm(), -MAX_BIT_PPM, MAX_BIT_PPM);
        range("a packet's chirp in ppm", packet.chirpPpm(), -MAX_PPM, MAX_PPM);
    }

    private void impairments() {
        for (Outage outage : scenario.outages()) {
            expect(
                    site.transmitters().stream().anyMatch(known -> known.id().equals(outage.transmitter())),
                    "the site has no transmitter " + outage.transmitter() + "; give the outage one of its ids");
            expect(outage.fromSeconds() <= outage.toSeconds(), outage + " must start before it ends");
        }
        double rateHz = site.receivers().stream()
                .mapToDouble(Receiver::sampleRateHz)
                .min()
                .orElse(0);
        for (Interferer interferer : scenario.interferers()) {
            range("an interferer's offset in Hz", interferer.offsetHz(), (long) (-rateHz / 2), (long) (rateHz / 2));
            range("an interferer's bandwidth in Hz", interferer.bandwidthHz(), 0, (long) rateHz);
            range("an interferer's level in dB", interferer.levelDb(), -MAX_DB, MAX_DB);
            expect(Double.isFinite(interferer.angleRadians()), interferer + " needs a finite angle");
            expect(interferer.fromSeconds() <= interferer.toSeconds(), interferer + " must start before it ends");
        }
        for (NoiseBurst burst : scenario.bursts()) {
            expect(
                    Double.isFinite(burst.startSeconds()) && burst.durationSeconds() >= 0,
                    burst + " needs a finite start and a duration of 0 or more");
            range("a burst's level in dB", burst.levelDb(), -MAX_DB, MAX_DB);
        }
        int channels =
                site.receivers().stream().mapToInt(Receiver::channelCount).max().orElse(0);
        scenario.deadChannels().forEach(channel -> range("a dead channel", channel, 0, channels - 1));
    }

    private void field(String name, BigInteger value, int bits) {
        expect(
                value.signum() >= 0 && value.bitLength() <= bits,
                "a packet's " + name + " is " + value + "; use an unsigned number of " + bits + " bits");
    }

    private void range(String name, Number value, long low, long high) {
        expect(
                value.doubleValue() >= (double) low && value.doubleValue() <= (double) high,
                name + " is " + value + "; use " + low + " to " + high);
    }

    private void expect(boolean condition, String fault) {
        if (!condition) {
            faults.add(fault);
        }
    }
}
