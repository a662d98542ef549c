package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Waveform;
import java.util.List;
import java.util.Random;

/** One link of the testbed, with chosen paths written straight into its CFRs. */
final class Scene {
    static final double BASELINE_M = Math.hypot(9, 3);

    final Site site;
    final Receiver receiver;
    final PacketCfr packet;

    record Path(double gain, double lengthM, double sine) {}

    Scene(EstimatorSettings settings, int tones, int elements, double spacingM) {
        Site testbed = Testbed.site();
        Receiver usual = testbed.receivers().get(0);
        receiver = new Receiver(
                usual.id(),
                usual.position(),
                usual.sampleRateHz(),
                new AntennaArray(elements, spacingM, 0, AntennaArray.Facing.BOTH),
                usual.carrierChannels(),
                usual.backscatterChannels());
        site = new Site(
                testbed.area(),
                new Waveform(897.5e6, tones, 960e3),
                testbed.tag(),
                testbed.clocks(),
                testbed.transmitters().subList(0, 1),
                List.of(receiver),
                new Processing(Processing.DEFAULT.decoder(), settings, Processing.DEFAULT.locator()));
        packet = new PacketCfr(site, receiver, PacketCfr.Detail.EACH_BIT);
    }

    static Scene testbed(EstimatorSettings.Method method) {
        return new Scene(EstimatorSettings.DEFAULT.withMethod(method), 41, 4, 0.159);
    }

    LinkEstimator estimator() {
        return new LinkEstimator(site, receiver);
    }

    /** A clean carrier and these paths from the tag, both late by {@code timingM}. */
    PacketCfr fill(double timingM, double snrDb, Random random, List<Path> paths) {
        fill(packet.carrier(0), 897.5e6, timingM, 50, random, List.of(new Path(1, BASELINE_M, 0.9)));
        fill(packet.backscatter(0), 942.5e6, timingM, snrDb, random, paths);
        return packet;
    }

    void fill(Snapshots band, double centerHz, double timingM, double snrDb, Random random, List<Path> paths) {
        int width = band.width();
        double[] clean = new double[2 * width];
        for (Path path : paths) {
            double start = 2 * Math.PI * random.nextDouble();
            for (int i = 0; i < width; i++) {
                int tone = i / band.antennas() - band.tones() / 2;
                double element = i % band.antennas() - (band.antennas() - 1) / 2.0;
                double nearerM = element * receiver.array().spacingM() * path.sine();
                double hzMetres = (centerHz + tone * 960e3) * nearerM - tone * 960e3 * (path.lengthM() + timingM);
                double phase = start + 2 * Math.PI * hzMetres / Waveform.SPEED_OF_LIGHT_M_PER_S;
                clean[i] += path.gain() * Math.cos(phase);
                clean[width + i] += path.gain() * Math.sin(phase);
            }
        }
        double deviation = Math.sqrt(Math.pow(10, -snrDb / 10) / 2);
        band.setCount(Math.min(50, band.capacity()));
        for (int k = 0; k < band.count(); k++) {
            for (int i = 0; i < clean.length; i++) {
                band.row(k)[i] = (float) (clean[i] + deviation * random.nextGaussian());
            }
        }
    }
}
