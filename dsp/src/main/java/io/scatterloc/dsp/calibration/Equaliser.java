package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.SitePrior;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.List;

/** Divides a packet's responses by those of the receiver's channels. It is immutable, so threads may share it. */
public final class Equaliser {
    private final Inverse[] carrier;
    private final Inverse[] backscatter;
    private final SitePrior prior;

    public Equaliser(Site site, Calibration calibration) {
        prior = calibration
                .surroundings()
                .map(known -> new SitePrior(site, known))
                .orElse(SitePrior.NONE);
        Calibration.Fixed fixed = calibration.fixed();
        Calibration.Phases phases = calibration.phases();
        carrier = site.transmitters().stream()
                .map(tx -> new Inverse(site.waveform(), tx, fixed.carrier(), phases.carrierDeg(), 0))
                .toArray(Inverse[]::new);
        backscatter = site.transmitters().stream()
                .map(tx -> new Inverse(
                        site.waveform(), tx, fixed.backscatter(), phases.backscatterDeg(), fixed.bandDelayNs()))
                .toArray(Inverse[]::new);
    }

    /** Works in place without allocating, and gives the packet what the calibration knows of the site. */
    public void apply(PacketCfr packet) {
        packet.setPrior(prior);
        for (int tx = 0; tx < carrier.length; tx++) {
            carrier[tx].apply(packet.carrier(tx));
            backscatter[tx].apply(packet.backscatter(tx));
        }
    }

    /** One band's inverse responses on one transmitter's comb, laid out as a snapshot is. */
    private static final class Inverse {
        private final float[] re;
        private final float[] im;
        private final double noiseGain;

        Inverse(
                Waveform waveform,
                Transmitter tx,
                List<ChannelResponse> channels,
                List<Double> phasesDeg,
                double commonNs) {
            re = new float[waveform.subcarriers() * channels.size()];
            im = new float[re.length];
            double power = 0;
            for (int i = 0; i < re.length; i++) {
                int tone = i / channels.size();
                int element = i % channels.size();
                ChannelResponse channel = channels.get(element);
                double gain =
                        Math.pow(10, -(channel.gainDb() + channel.rippleDb().get(tone)) / 20);
                double radians = 2 * Math.PI * waveform.toneHz(tx, tone) * (channel.delayNs() + commonNs) * 1e-9
                        - Math.toRadians(
                                phasesDeg.get(element) + channel.rippleDeg().get(tone));
                re[i] = (float) (gain * Math.cos(radians));
                im[i] = (float) (gain * Math.sin(radians));
                power += gain * gain;
            }
            noiseGain = power / re.length;
        }

        void apply(Snapshots snapshots) {
            int width = re.length;
            for (int s = 0; s < snapshots.count(); s++) {
                float[] row = snapshots.row(s);
                for (int i = 0; i < width; i++) {
                    float real = row[i];
                    row[i] = real * re[i] - row[width + i] * im[i];
                    row[width + i] = real * im[i] + row[width + i] * re[i];
                }
            }
            if (snapshots.isPooled()) {
                snapshots.setPooled(snapshots.measurements(), snapshots.noisePower() * noiseGain);
            }
        }
    }
}
