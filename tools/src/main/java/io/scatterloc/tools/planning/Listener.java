package io.scatterloc.tools.planning;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Links;
import io.scatterloc.simulator.Simulation;
import java.util.List;
import java.util.SplittableRandom;

/** Makes the noisy responses that one receiver's decoder would give in one room, without the samples. */
final class Listener {
    /** With this energy of a bit over the noise, 8 dB, coherent BPSK gets 98% of 100-bit packets through whole. */
    private static final double LEAST_BIT_SNR = 6.3;

    private final Links links;
    private final List<FrequencyResponse> carriers;
    private final PacketCfr packet;
    private final int bits;

    /** A tag that keys on and off swings half as far as one that flips its phase, which costs 6 dB. */
    private final double keyingLoss;

    private double bitSnr;

    Listener(Simulation room, Receiver receiver) {
        Site site = room.scenario().site();
        PacketLayout layout = new PacketLayout(site.tag());
        links = room.links(receiver);
        carriers = links.carriers(0);
        packet = new PacketCfr(site, receiver, PacketCfr.Detail.POOLED);
        bits = layout.bits();
        keyingLoss = layout.keying() == Keying.OOK ? 4 : 1;
    }

    /** Fills {@link #packet()} with a tag's packet, lit by the transmitters that are on. */
    void listen(Point tag, boolean[] on, SplittableRandom random) {
        List<FrequencyResponse> echoes = links.backscatter("0", tag, 0);
        double noisePower = links.noisePowerPerBit();
        double energy = 0;
        int values = 0;
        for (int tx = 0; tx < on.length; tx++) {
            packet.carrier(tx).setCount(0);
            packet.backscatter(tx).setCount(0);
            if (on[tx]) {
                fill(packet.carrier(tx), carriers.get(tx), noisePower, random);
                energy += fill(packet.backscatter(tx), echoes.get(tx), keyingLoss * noisePower, random);
                values += packet.backscatter(tx).width();
            }
        }
        bitSnr = energy / (keyingLoss * noisePower);
        packet.describe(0, 0, 10 * Math.log10(bitSnr / values), 0);
    }

    PacketCfr packet() {
        return packet;
    }

    /** Whether the last packet was strong enough to decode, over all its tones, antennas and transmitters. */
    boolean heard() {
        return bitSnr >= LEAST_BIT_SNR;
    }

    /** Writes the mean over a packet's bits, and returns the response's energy without the noise. */
    private double fill(Snapshots mean, FrequencyResponse response, double noisePower, SplittableRandom random) {
        double deviation = Math.sqrt(noisePower / bits / 2);
        float[] row = mean.row(0);
        double energy = 0;
        for (int i = 0; i < mean.width(); i++) {
            double re = response.re()[i % mean.antennas()][i / mean.antennas()];
            double im = response.im()[i % mean.antennas()][i / mean.antennas()];
            row[i] = (float) (re + deviation * random.nextGaussian());
            row[mean.width() + i] = (float) (im + deviation * random.nextGaussian());
            energy += re * re + im * im;
        }
        mean.setPooled(bits, noisePower);
        return energy;
    }
}
