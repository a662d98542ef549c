package io.scatterloc.simulator;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Who sends what, when and from where. A packet depends on the seed, its tag and its window alone, so none is kept. */
final class Traffic {
    private static final double WALL_MARGIN_M = 0.5;
    private static final Comparator<Emission> BY_START = Comparator.comparingDouble(Emission::startSeconds);

    private final Scenario scenario;
    private final double packetSeconds;
    private final List<Tag> tags = new ArrayList<>();
    private final List<Emission> script = new ArrayList<>();

    /** {@code homeX} and {@code homeY} are fractions of the floor. The tag's first slot opens at {@code slotStart}. */
    private record Tag(
            BigInteger id,
            double homeX,
            double homeY,
            double heading,
            double speedMPerS,
            double clockError,
            double slotStart,
            double bitError,
            double chirpError,
            double heightM,
            double nudgeM) {}

    Traffic(Scenario scenario) {
        this.scenario = scenario;
        TagFormat format = scenario.site().tag();
        packetSeconds = new PacketLayout(format).bits() * format.bitSeconds();
        Set<BigInteger> ids = new LinkedHashSet<>();
        SplittableRandom random = Draws.IDS.of(scenario.seed());
        format.delays().ownNanos().keySet().stream()
                .limit(scenario.tags())
                .forEach(id -> ids.add(new BigInteger(id, 16)));
        while (ids.size() < scenario.tags()) {
            ids.add(randomBits(random, format.idBits()));
        }
        for (BigInteger id : ids) {
            tags.add(drawTag(id, tags.size()));
        }
        for (ScriptedPacket packet : scenario.script()) {
            double clockError = packet.clockPpm() * 1e-6;
            script.add(new Emission(
                    packet.startSeconds(),
                    packet.startSeconds() + packetSeconds / (1 + clockError + packet.bitPpm() * 1e-6),
                    packet.id(),
                    packet.payload(),
                    packet.position(),
                    Levels.amplitude(packet.gainDb()),
                    clockError,
                    packet.chirpPpm() * 1e-6,
                    Draws.DRIFT.of(scenario.seed(), -1, script.size()).nextLong(),
                    Draws.within(Draws.PACKET.of(scenario.seed(), -1, script.size()), Math.PI)));
        }
    }

    /** Where the tags are at time 0. */
    List<Point> firstPlaces() {
        return tags.stream().map(tag -> position(tag, 0)).toList();
    }

    /** No packet lasts longer, however slow its tag's clock. */
    double longestPacketSeconds() {
        return packetSeconds / (1 - 1e-6 * (ScenarioCheck.MAX_PPM + ScenarioCheck.MAX_BIT_PPM));
    }

    /** The packets that start in [from, to) and are on the air during some of the run, in order of their starts. */
    List<Emission> starting(double fromSeconds, double toSeconds) {
        double from = Math.max(fromSeconds, -longestPacketSeconds());
        double to = Math.min(toSeconds, scenario.seconds());
        List<Emission> found = new ArrayList<>(script);
        for (int index = 0; index < tags.size(); index++) {
            double slotStart = tags.get(index).slotStart();
            long window = (long) Math.floor((from - slotStart) / scenario.windowSeconds());
            for (; slotStart + window * scenario.windowSeconds() < to; window++) {
                found.add(drawPacket(index, window));
            }
        }
        found.removeIf(
                packet -> packet.startSeconds() < from || packet.startSeconds() >= to || packet.endSeconds() <= 0);
        found.sort(BY_START);
        return found;
    }

    private Tag drawTag(BigInteger id, int index) {
        SplittableRandom random = Draws.TAG.of(scenario.seed(), index);
        SplittableRandom flaws = Draws.TAG_FLAW.of(scenario.seed(), index);
        return new Tag(
                id,
                random.nextDouble(),
                random.nextDouble(),
                Draws.within(random, Math.PI),
                index < scenario.walkingTags() ? scenario.speedMPerS() : 0,
                Draws.within(random, scenario.tagPpm() * 1e-6),
                scenario.collisions() ? -random.nextDouble() * scenario.windowSeconds() : index * slotSeconds(),
                Draws.within(flaws, scenario.bitPpm() * 1e-6),
                Draws.within(flaws, scenario.tagChirpPpm() * 1e-6),
                scenario.installation().tagHeightM(scenario.site().area(), flaws),
                index % 2 == 1 ? scenario.nudgeM() : 0);
    }

    private double slotSeconds() {
        return scenario.windowSeconds() / (scenario.collisions() ? 1 : scenario.tags());
    }

    private Emission drawPacket(int index, long window) {
        Tag tag = tags.get(index);
        SplittableRandom random = Draws.PACKET.of(scenario.seed(), index, window);
        double seconds = packetSeconds / (1 + tag.clockError() + tag.bitError());
        double start =
                tag.slotStart() + window * scenario.windowSeconds() + random.nextDouble() * (slotSeconds() - seconds);
        BigInteger payload = randomBits(random, scenario.site().tag().payloadBits());
        double phase = Draws.within(random, Math.PI);
        return new Emission(
                start,
                start + seconds,
                tag.id(),
                payload,
                position(tag, start),
                1,
                tag.clockError(),
                tag.chirpError(),
                Draws.DRIFT.of(scenario.seed(), index, window).nextLong(),
                phase);
    }

    private Point position(Tag tag, double seconds) {
        Area area = scenario.site().area();
        double walkedM = tag.speedMPerS() * seconds + (seconds > scenario.seconds() / 2 ? tag.nudgeM() : 0);
        return new Point(
                rebound(area.min().x(), area.max().x(), tag.homeX(), walkedM * Math.cos(tag.heading())),
                rebound(area.min().y(), area.max().y(), tag.homeY(), walkedM * Math.sin(tag.heading())),
                tag.heightM());
    }

    /** One coordinate of a walk that turns back short of each wall: a triangle wave. */
    private static double rebound(double low, double high, double home, double walkedM) {
        double margin = Math.min(WALL_MARGIN_M, (high - low) / 4);
        double span = high - low - 2 * margin;
        return span > 0 ? low + margin + Math.abs(Math.IEEEremainder(home * span + walkedM, 2 * span)) : low;
    }

    private static BigInteger randomBits(SplittableRandom random, int bits) {
        byte[] bytes = new byte[(bits + 7) / 8];
        random.nextBytes(bytes);
        return new BigInteger(1, bytes).shiftRight(8 * bytes.length - bits);
    }
}
