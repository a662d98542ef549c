package io.scatterloc.model.calibration;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;

/**
 * The settings of a site that a calibration holds for.
 *
 * @param elementSpacingM is 0 unless the array is an evenly spaced line
 * @param offsetsM the elements' places about their mean, in the array's frame; empty for an evenly spaced line
 */
public record Setup(
        String receiver,
        double sampleRateHz,
        double centerHz,
        int subcarriers,
        double spacingHz,
        double shiftHz,
        Point position,
        int elements,
        double elementSpacingM,
        List<Point> offsetsM,
        double axisDeg,
        List<Integer> carrierChannels,
        List<Integer> backscatterChannels) {
    public Setup {
        offsetsM = List.copyOf(offsetsM);
        carrierChannels = List.copyOf(carrierChannels);
        backscatterChannels = List.copyOf(backscatterChannels);
    }

    public static Setup of(Site site, Receiver receiver) {
        return new Setup(
                receiver.id(),
                receiver.sampleRateHz(),
                site.waveform().centerHz(),
                site.waveform().subcarriers(),
                site.waveform().spacingHz(),
                site.tag().shiftHz(),
                receiver.position(),
                receiver.array().elements(),
                receiver.array().spacingM(),
                receiver.array().isEvenLine() ? List.of() : receiver.array().offsetsM(),
                Math.round(Math.toDegrees(receiver.array().axisRadians()) * 1e6) / 1e6,
                receiver.carrierChannels(),
                receiver.backscatterChannels());
    }

    /** A phrase for each setting that the site has otherwise, under its name in the site file. */
    public List<String> differencesFrom(Setup site) {
        List<String> found = new ArrayList<>();
        compare(found, "the receiver", receiver, site.receiver);
        compare(found, "sample_rate_hz", sampleRateHz, site.sampleRateHz);
        compare(found, "waveform.center_hz", centerHz, site.centerHz);
        compare(found, "waveform.subcarriers", subcarriers, site.subcarriers);
        compare(found, "waveform.spacing_hz", spacingHz, site.spacingHz);
        compare(found, "tag.shift_hz", shiftHz, site.shiftHz);
        compare(found, "the receiver's position", coordinates(position), coordinates(site.position));
        compare(found, "array.elements", elements, site.elements);
        if (offsetsM.isEmpty() && site.offsetsM.isEmpty()) {
            compare(found, "array.spacing_m", elementSpacingM, site.elementSpacingM);
        } else {
            compare(found, "array.offsets_m, about their mean,", shape(), site.shape());
        }
        compare(found, "array.axis_deg", axisDeg, site.axisDeg);
        compare(found, "carrier_channels", carrierChannels, site.carrierChannels);
        compare(found, "backscatter_channels", backscatterChannels, site.backscatterChannels);
        return found;
    }

    private String shape() {
        return offsetsM.isEmpty()
                ? "a line with spacing_m " + elementSpacingM
                : offsetsM.stream().map(Setup::coordinates).toList().toString();
    }

    private static List<Double> coordinates(Point point) {
        return List.of(point.x(), point.y(), point.z());
    }

    private static void compare(List<String> found, String name, Object then, Object now) {
        if (!then.equals(now)) {
            found.add(name + " was " + then + " and is " + now);
        }
    }
}
