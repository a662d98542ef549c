package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.frontend.SignalStatus;
import io.scatterloc.model.site.Receiver;
import java.util.List;
import java.util.stream.Stream;

/** The carrier stage's latest view of the transmitters and channels, copied out of the ring for other threads. */
public final class SignalGauges {
    private static final double ALL_ZERO_DBFS = -199;

    private final Carrier[] carriers;
    private final ChannelGauges[] channels;
    private volatile int maskedTones;
    private volatile long maskedBlocks;
    private volatile long samples;

    /** One transmitter. Its SNR and clock offset are those of the last block in which it was locked. */
    public static final class Carrier {
        private volatile boolean locked;
        private volatile long lockedAtSample = -1;
        private volatile double snrDb;
        private volatile double clockPpm;

        public boolean locked() {
            return locked;
        }

        /** What {@link SignalGauges#samples()} was at the last lock, or −1 if there has been none. */
        public long lockedAtSample() {
            return lockedAtSample;
        }

        public double snrDb() {
            return snrDb;
        }

        public double clockPpm() {
            return clockPpm;
        }
    }

    /** One channel of the stream. The block counts let a slow reader notice a short fault. */
    public static final class ChannelGauges {
        private final int number;
        private volatile double levelDbfs = -200;
        private volatile double clippedShare;
        private volatile long allZeroBlocks;
        private volatile long clippedBlocks;

        private ChannelGauges(int number) {
            this.number = number;
        }

        public int number() {
            return number;
        }

        public double levelDbfs() {
            return levelDbfs;
        }

        public double clippedShare() {
            return clippedShare;
        }

        public long allZeroBlocks() {
            return allZeroBlocks;
        }

        public long clippedBlocks() {
            return clippedBlocks;
        }
    }

    SignalGauges(int transmitters, Receiver receiver) {
        carriers = Stream.generate(Carrier::new).limit(transmitters).toArray(Carrier[]::new);
        channels = Stream.concat(receiver.carrierChannels().stream(), receiver.backscatterChannels().stream())
                .sorted()
                .map(ChannelGauges::new)
                .toArray(ChannelGauges[]::new);
    }

    public Carrier carrier(int transmitter) {
        return carriers[transmitter];
    }

    /** The channels that the site uses. */
    public List<ChannelGauges> channels() {
        return List.of(channels);
    }

    public int maskedTones() {
        return maskedTones;
    }

    /** Blocks in which any tone was masked. */
    public long maskedBlocks() {
        return maskedBlocks;
    }

    /** How many samples have been looked at. */
    public long samples() {
        return samples;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // the carrier stage is the only writer
    void update(SignalStatus status, int blockSamples) {
        long now = samples + blockSamples;
        for (int tx = 0; tx < carriers.length; tx++) {
            Carrier carrier = carriers[tx];
            if (status.locked(tx)) {
                carrier.snrDb = status.carrierSnrDb(tx);
                carrier.clockPpm = status.clockPpm(tx);
                carrier.lockedAtSample = now;
            }
            carrier.locked = status.locked(tx);
        }
        for (ChannelGauges channel : channels) {
            channel.levelDbfs = status.levelDbfs(channel.number);
            channel.clippedShare = status.clippedShare(channel.number);
            if (channel.levelDbfs < ALL_ZERO_DBFS) {
                channel.allZeroBlocks++;
            }
            if (channel.clippedShare > 0) {
                channel.clippedBlocks++;
            }
        }
        maskedTones = status.maskedTones();
        if (status.maskedTones() > 0) {
            maskedBlocks++;
        }
        samples = now;
    }
}
