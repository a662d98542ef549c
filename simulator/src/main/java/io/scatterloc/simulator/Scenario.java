package io.scatterloc.simulator;

import io.scatterloc.model.site.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Everything that decides a simulated signal. {@link Builder} explains each part. */
public record Scenario(
        Site site,
        long seed,
        Room room,
        int tags,
        double seconds,
        double windowSeconds,
        double snrDb,
        double speedMPerS,
        double walkingShare,
        double transmitterPpm,
        double tagPpm,
        double bitPpm,
        double tagChirpPpm,
        double tagLinewidthHz,
        double transmitterLinewidthHz,
        double transmitterImageDb,
        boolean tunedToComb,
        double tagQ,
        Installation installation,
        int people,
        double nudgeM,
        boolean collisions,
        boolean uncalibrated,
        double idleCrossSectionM2,
        Instant start,
        List<ScriptedPacket> script,
        List<Outage> outages,
        List<Interferer> interferers,
        List<NoiseBurst> bursts,
        List<Integer> deadChannels) {
    public Scenario {
        script = List.copyOf(script);
        outages = List.copyOf(outages);
        interferers = List.copyOf(interferers);
        bursts = List.copyOf(bursts);
        deadChannels = List.copyOf(deadChannels);
    }

    /** Returns how many of the tags walk. */
    public int walkingTags() {
        return speedMPerS > 0 ? (int) Math.ceil(walkingShare * tags) : 0;
    }

    public static Builder builder(Site site) {
        return new Builder(site);
    }

    /** Starts as 0.6 s of 100 colliding tags at rest in a hall, at 5 dB, with seed 1. */
    public static final class Builder {
        private final Site site;
        private final List<ScriptedPacket> script = new ArrayList<>();
        private final List<Outage> outages = new ArrayList<>();
        private final List<Interferer> interferers = new ArrayList<>();
        private final List<NoiseBurst> bursts = new ArrayList<>();
        private final List<Integer> deadChannels = new ArrayList<>();
        private long seed = 1;
        private Room room = Room.HALL;
        private int tags = 100;
        private double seconds = 0.6;
        private double windowSeconds = 0.3;
        private double snrDb = 5;
        private double speedMPerS;
        private double walkingShare = 1;
        private double transmitterPpm;
        private double tagPpm;
        private double bitPpm;
        private double tagChirpPpm;
        private double tagLinewidthHz;
        private double transmitterLinewidthHz = 1;
        private double transmitterImageDb = Double.NEGATIVE_INFINITY;
        private boolean tunedToComb;
        private double tagQ;
        private boolean coupling;
        private double surveyErrorM;
        private double axisErrorRadians;
        private OptionalDouble heightSpreadM = OptionalDouble.empty();
        private int people;
        private double nudgeM;
        private boolean collisions = true;
        private boolean uncalibrated;
        private double idleCrossSectionM2;
        private Instant start = Instant.parse("2026-01-01T00:00:00Z");

        private Builder(Site site) {
            this.site = site;
            transmitterPpm = site.clocks().transmitterPpm();
            tagPpm = site.clocks().tagPpm();
            bitPpm = site.clocks().bitPpm();
        }

        /** Fixes everything random. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder room(Room value) {
            room = value;
            return this;
        }

        /** How many tags send at random times. */
        public Builder tags(int value) {
            tags = value;
            return this;
        }

        /** The run's length; may be infinite. */
        public Builder seconds(double value) {
            seconds = value;
            return this;
        }

        /** Each tag sends once in every such time. */
        public Builder windowSeconds(double value) {
            windowSeconds = value;
            return this;
        }

        /** For one tone, antenna and bit on the reference link: 10 m to the tag and 5 m on, in free space. */
        public Builder snrDb(double value) {
            snrDb = value;
            return this;
        }

        /** Of every tag that walks, in a straight line that rebounds near the walls. */
        public Builder speedMPerS(double value) {
            speedMPerS = value;
            return this;
        }

        /** The share of the tags that walk, rounded up to a whole tag; by default all. The others rest. */
        public Builder walkingShare(double value) {
            walkingShare = value;
            return this;
        }

        /** The largest clock error of a transmitter; by default the site's tolerance. */
        public Builder transmitterPpm(double value) {
            transmitterPpm = value;
            return this;
        }

        /** The largest clock error of a tag; by default the site's tolerance. */
        public Builder tagPpm(double value) {
            tagPpm = value;
            return this;
        }

        /** The largest error of a tag's bit rate beyond that of its shift; by default the site's tolerance. */
        public Builder bitPpm(double value) {
            bitPpm = value;
            return this;
        }

        /** The largest further error of a tag's shift at the start of a packet. It settles in about 1 ms. */
        public Builder tagChirpPpm(double value) {
            tagChirpPpm = value;
            return this;
        }

        /** The linewidth of a tag's shift, whose phase then wanders during a packet. */
        public Builder tagLinewidthHz(double value) {
            tagLinewidthHz = value;
            return this;
        }

        /** The linewidth of a transmitter's oscillator; 1 Hz by default. */
        public Builder transmitterLinewidthHz(double value) {
            transmitterLinewidthHz = value;
            return this;
        }

        /** Gives each transmitter an I/Q image and an oscillator leak, each at this level relative to the whole comb. */
        public Builder transmitterImageDb(double value) {
            transmitterImageDb = value;
            return this;
        }

        /**
         * Tunes each transmitter to its comb's offset, so that its image falls on its own tones. Otherwise its local
         * oscillator lies at the site's centre frequency, and the offset is made in baseband.
         */
        public Builder tunedToComb(boolean value) {
            tunedToComb = value;
            return this;
        }

        /** The mean quality factor of the tags' antennas, which then delay and shape the signal. */
        public Builder tagQ(double value) {
            tagQ = value;
            return this;
        }

        /** Lets the elements of each array couple, as dipoles do. */
        public Builder coupling(boolean value) {
            coupling = value;
            return this;
        }

        /** The largest distance in x, and in y, between a radio and its place in the site. */
        public Builder surveyErrorM(double value) {
            surveyErrorM = value;
            return this;
        }

        /** The largest angle between an array and its axis in the site. */
        public Builder axisErrorRadians(double value) {
            axisErrorRadians = value;
            return this;
        }

        /** The largest distance of a tag from the site's tag height. Without it, tags fill the site's span of heights. */
        public Builder heightSpreadM(double value) {
            heightSpreadM = OptionalDouble.of(value);
            return this;
        }

        /** How many people walk about a building. */
        public Builder people(int value) {
            people = value;
            return this;
        }

        /** How far every second tag is moved, half-way through the run. */
        public Builder nudgeM(double value) {
            nudgeM = value;
            return this;
        }

        /** Without them, each tag has its own slot in the window. */
        public Builder collisions(boolean value) {
            collisions = value;
            return this;
        }

        /** Gives each channel its own gain, phase and delay, and the backscatter band a common delay. */
        public Builder uncalibrated(boolean value) {
            uncalibrated = value;
            return this;
        }

        /** With more than 0, tags reflect while they are not sending. They must be at rest. */
        public Builder idleCrossSectionM2(double value) {
            idleCrossSectionM2 = value;
            return this;
        }

        /** The time of the first sample. */
        public Builder start(Instant value) {
            start = value;
            return this;
        }

        /** Adds packets that are sent instead of random ones: it sets the tags to 0. Set them afterwards for both. */
        public Builder script(List<ScriptedPacket> packets) {
            script.addAll(packets);
            tags = 0;
            return this;
        }

        /** Adds one packet to the {@link #script}. */
        public Builder packet(ScriptedPacket packet) {
            return script(List.of(packet));
        }

        public Builder outage(Outage outage) {
            outages.add(outage);
            return this;
        }

        public Builder interferer(Interferer interferer) {
            interferers.add(interferer);
            return this;
        }

        public Builder burst(NoiseBurst burst) {
            bursts.add(burst);
            return this;
        }

        /** Makes a channel of every receiver deliver zeros. */
        public Builder deadChannel(int channel) {
            deadChannels.add(channel);
            return this;
        }

        /** Throws {@link io.scatterloc.model.BadInputException} with every value that cannot serve. */
        public Scenario build() {
            Scenario scenario = new Scenario(
                    site,
                    seed,
                    room,
                    tags,
                    seconds,
                    windowSeconds,
                    snrDb,
                    speedMPerS,
                    walkingShare,
                    transmitterPpm,
                    tagPpm,
                    bitPpm,
                    tagChirpPpm,
                    tagLinewidthHz,
                    transmitterLinewidthHz,
                    transmitterImageDb,
                    tunedToComb,
                    tagQ,
                    new Installation(coupling, surveyErrorM, axisErrorRadians, heightSpreadM),
                    people,
                    nudgeM,
                    collisions,
                    uncalibrated,
                    idleCrossSectionM2,
                    start,
                    script,
                    outages,
                    interferers,
                    bursts,
                    deadChannels);
            ScenarioCheck.require(scenario);
            return scenario;
        }
    }
}
