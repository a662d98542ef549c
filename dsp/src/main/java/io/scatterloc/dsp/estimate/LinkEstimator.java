package io.scatterloc.dsp.estimate;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LineArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Turns a packet's CFRs into a bistatic range and an angle for each transmitter. The range is the baseline plus the
 * delay from the carrier's first arrival to the tag's.
 *
 * <p>One thread uses an instance. A result depends on its packet alone, and only the result is allocated.
 */
public final class LinkEstimator {
    private static final double LEAST_EIGENVALUE_SHARE = 1e-4;

    private final List<Transmitter> transmitters;
    private final double[] baselineM;
    private final int[] tagLagSteps;
    private final int marginSteps;
    private final int carrierLeadSteps;
    private final double stepM;
    private final boolean measuresAngle;
    private final AngleGrid carrierAngles;
    private final AngleGrid tagAngles;
    private final CoherentChannel channel;
    private final DelaySpectrum spectrum;
    private final ArrivalFinder finder;
    private final Arrival arrival = new Arrival();

    public LinkEstimator(Site site, Receiver receiver) {
        EstimatorSettings settings = site.processing().estimator();
        Waveform waveform = site.waveform();
        LineArray array = receiver.array();
        int tones = waveform.subcarriers();
        int circle = settings.delayGrid();
        transmitters = site.transmitters();
        stepM = waveform.unambiguousRangeM() / circle;
        measuresAngle = array.elements() > 1;

        // Echoes and noise move an arrival by up to a resolution cell either way. No window may lap the circle.
        marginSteps = Math.max(1, Math.min(circle / tones, circle / 8));
        int longestLag = circle - 1 - marginSteps;
        baselineM = new double[transmitters.size()];
        tagLagSteps = new int[baselineM.length];
        int lead = circle / 8;
        for (int tx = 0; tx < baselineM.length; tx++) {
            Point position = transmitters.get(tx).position();
            baselineM[tx] = position.distanceTo(receiver.position());
            double excessM = site.area().longestPathM(position, receiver.position()) - baselineM[tx];
            tagLagSteps[tx] = (int) Math.min(longestLag, Math.ceil(excessM / stepM) + marginSteps);
            lead = Math.max(lead, tagLagSteps[tx]);
        }
        carrierLeadSteps = Math.min(lead, circle / 2);
        int widestWindow = lead + marginSteps;

        double wavelengthsPerHz = array.spacingM() / SPEED_OF_LIGHT_M_PER_S;
        double tagHz = waveform.centerHz() + site.tag().shiftHz();
        carrierAngles = new AngleGrid(settings.angleGrid(), array.elements(), wavelengthsPerHz * waveform.centerHz());
        tagAngles = new AngleGrid(settings.angleGrid(), array.elements(), wavelengthsPerHz * tagHz);
        DelayGrid grid = new DelayGrid(circle, tones);
        channel = new CoherentChannel(grid, tones, array.elements(), leastEigenvalueShare(waveform, array));
        spectrum = new DelaySpectrum(grid, tones, widestWindow);
        finder = switch (settings.method()) {
            case SRAE -> new Srae(settings.sraeThreshold(), tagAngles.size(), array.elements());
            case JRAC ->
                new Jrac(
                        settings.jracDelayThreshold(),
                        settings.jracClipThreshold(),
                        tagAngles.size(),
                        array.elements(),
                        circle / tones,
                        widestWindow);
        };
    }

    /** A link for each transmitter that shows a path in both bands, in the site's order. */
    public List<Link> estimate(PacketCfr packet) {
        List<Link> links = new ArrayList<>(baselineM.length);
        for (int tx = 0; tx < baselineM.length; tx++) {
            // One snapshot has no scatter, so nothing would tell a tag from noise.
            if (packet.backscatter(tx).measurements() < 2 || !channel.load(packet.carrier(tx))) {
                continue;
            }
            // Delay is a circle with an arbitrary origin. Echoes only come later, so the mean follows the direct path.
            int mean = channel.meanDelay();
            if (!findArrival(mean - carrierLeadSteps, mean + marginSteps, carrierAngles)) {
                continue;
            }
            int origin = arrival.delay;
            if (channel.load(packet.backscatter(tx))
                    && findArrival(origin - marginSteps, origin + tagLagSteps[tx], tagAngles)) {
                double rangeM = baselineM[tx] + Math.max(0, arrival.delay - origin) * stepM;
                OptionalDouble angle = measuresAngle
                        ? OptionalDouble.of(Math.asin(tagAngles.sine(arrival.angle)))
                        : OptionalDouble.empty();
                links.add(new Link(transmitters.get(tx).id(), rangeM, angle, channel.snrDb()));
            }
        }
        return links;
    }

    private boolean findArrival(int firstDelay, int lastDelay, AngleGrid angles) {
        spectrum.evaluate(channel.signalProjector(), firstDelay, lastDelay);
        return finder.find(channel, spectrum, angles, arrival);
    }

    /**
     * A path along the array reaches each element at another delay, which gives one path a second eigenvalue: the square
     * of 2π · (rms tone offset) · (rms element offset) / c. Taken for a path, it would split the MUSIC peak in two.
     */
    private static double leastEigenvalueShare(Waveform waveform, LineArray array) {
        double rmsHz = waveform.spacingHz() * rmsIndex(waveform.subcarriers());
        double rmsM = array.spacingM() * rmsIndex(array.elements());
        double squint = 2 * Math.PI * rmsHz * rmsM / SPEED_OF_LIGHT_M_PER_S;
        return Math.min(0.5, Math.max(LEAST_EIGENVALUE_SHARE, 2 * squint * squint));
    }

    private static double rmsIndex(int count) {
        return Math.sqrt((count * (double) count - 1) / 12);
    }
}
