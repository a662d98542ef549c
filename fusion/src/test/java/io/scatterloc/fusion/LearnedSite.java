package io.scatterloc.fusion;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.receiver.calibration.Calibrator;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** The two receivers in a simulated hall. Each array is mounted 7° askew, and has learned that from unsurveyed tags. */
public final class LearnedSite {
    private static final Site SITE = Sites.TWO.site();
    private static final ArrayTrim ASKEW = new ArrayTrim(Math.toRadians(7), 0);
    private static final double NOISE = 0.04 * Propagation.REFERENCE_GAIN;

    private final SplittableRandom random = new SplittableRandom(3);
    private final Propagation room = new Propagation(SITE, Room.HALL, 3);
    private final List<Calibration> calibrations = new ArrayList<>();
    private final Map<List<Object>, Estimator> estimators = new HashMap<>();

    public LearnedSite() {
        for (Receiver receiver : SITE.receivers()) {
            Survey survey = new Survey(SITE, receiver, Map.of());
            for (int tag = 0; tag < 24; tag++) {
                Point at = new Point(random.nextDouble(-18.5, 0.5), random.nextDouble(0, 6));
                survey.add("tag" + tag, packet(receiver, at));
                survey.add("tag" + tag, packet(receiver, at));
            }
            calibrations.add(Calibrator.solve(survey, Set.of(EstimatorSettings.Method.JRAC))
                    .calibration());
        }
    }

    /** Returns each receiver's calibrated view of one packet, as the site's estimator measures it. */
    public List<Observation> hear(Site site, String tag, int number, long millis, Point at) {
        List<Observation> views = new ArrayList<>();
        for (int i = 0; i < calibrations.size(); i++) {
            Receiver receiver = SITE.receivers().get(i);
            PacketCfr packet = packet(receiver, at);
            new Equaliser(site, calibrations.get(i)).apply(packet);
            Estimator estimator =
                    estimators.computeIfAbsent(List.of(site.processing(), i), key -> Estimator.of(site, receiver));
            views.add(Sites.view(i, tag, number, millis, at).measured(estimator.estimate(packet)));
        }
        return views;
    }

    private PacketCfr packet(Receiver receiver, Point tag) {
        Receiver mounted =
                receiver.withAntennas(receiver.position(), receiver.array().trimmed(ASKEW));
        PacketCfr packet = new PacketCfr(SITE, receiver, PacketCfr.Detail.POOLED);
        for (int tx = 0; tx < SITE.transmitters().size(); tx++) {
            Transmitter from = SITE.transmitters().get(tx);
            fill(packet.carrier(tx), room.carrier(from, mounted), NOISE / 10);
            fill(packet.backscatter(tx), room.backscatter(from, tag, mounted), NOISE);
        }
        return packet;
    }

    /** Writes the mean of 100 bits, with this much noise left in each real and imaginary part. */
    private void fill(Snapshots out, FrequencyResponse response, double noise) {
        int elements = response.re().length;
        for (int i = 0; i < out.width(); i++) {
            out.row(0)[i] = (float) (response.re()[i % elements][i / elements] + noise * random.nextGaussian());
            out.row(0)[out.width() + i] =
                    (float) (response.im()[i % elements][i / elements] + noise * random.nextGaussian());
        }
        out.setPooled(100, 200 * noise * noise);
    }
}
