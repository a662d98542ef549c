package io.scatterloc.localization.motion;

import io.scatterloc.localization.motion.ToneProducts.Phasor;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Observation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The latest response of each of a tag's links, against which its next packet shows whether it has moved.
 *
 * <p>A transmitter's timing and phase change between packets alike in both bands, so its carrier takes them out. The
 * tag's own phase is then the same in all links to one receiver, so their correlations are added as complex numbers,
 * and a move shows even where there are no echoes. Receivers share no phase, and their sums are added by magnitude.
 */
public final class TagSignature {
    /** Beyond this size, the links that were heard longest ago are dropped. */
    public static final int MOST_BYTES = 32 * 1024;

    /** A carrier that correlates less has been moved, or the channels' phases have changed. Its link says nothing. */
    private static final double SAME_CARRIER = 0.8;

    private static final int HEADER_BYTES = 20;
    private static final double NEPERS_PER_DB = Math.log(10) / 10;

    /** The oldest comes first. */
    private final List<Heard> links = new ArrayList<>(4);

    /** This many of the oldest links were last heard before the tag's last move. */
    private int outdated;

    /** One link as it was last heard. It is overwritten, so that no packet's arrays outlive their packet. */
    private static final class Heard {
        /** A hash of the receiver's and the transmitter's ids. */
        final long path;

        final int elements;

        /** The {@linkplain LinkResponse#parts parts} of the response, and then those of the carrier. */
        final byte[] parts;

        /** The number of complex values in each of the two. */
        final int width;

        /** A hash of what the packet shows of the calibration that was applied to it. */
        int calibration;

        /** The signal's share of the response's power, the rest being noise. */
        float signalShare;

        /** These two follow from the parts, and are not stored. */
        double responseEnergy;

        double carrierEnergy;

        Heard(long path, int elements, int width) {
            this.path = path;
            this.elements = elements;
            this.width = width;
            parts = new byte[4 * width];
        }

        void take(Link link, int otherCalibration, int bits) {
            calibration = otherCalibration;
            signalShare = (float) (1 - 1 / (1 + bits * Math.exp(link.snrDb() * NEPERS_PER_DB)));
            System.arraycopy(link.response().orElseThrow().parts(), 0, parts, 0, 2 * width);
            System.arraycopy(link.carrier().orElseThrow().parts(), 0, parts, 2 * width, 2 * width);
            measure();
        }

        void measure() {
            responseEnergy = (double) ToneProducts.energy(parts, 0, 2 * width);
            carrierEnergy = (double) ToneProducts.energy(parts, 2 * width, 4 * width);
        }

        boolean fits(LinkResponse response) {
            return elements == response.elements() && width == response.width();
        }

        int bytes() {
            return HEADER_BYTES + 4 * width;
        }
    }

    /**
     * Compares a packet with those before, and remembers its links. Where transmitters take turns, each link is
     * compared with the last packet that had it. One from before the last move counts only if there is no other.
     *
     * @param bits in a packet, over which a response was averaged
     * @param products is scratch
     */
    public Likeness follow(List<Observation> views, int bits, ToneProducts products) {
        double sum = 0;
        double weight = 0;
        double variance = 0;
        int compared = 0;
        boolean recalibrated = false;
        boolean skipOutdated = outdated > 0 && hasCurrentLink(views);
        int taken = 0;
        for (Observation view : views) {
            double re = 0;
            double im = 0;
            for (Link link : view.links()) {
                if (!usable(link)) {
                    continue;
                }
                taken++;
                int index = indexOf(path(view, link));
                boolean counts = index >= (skipOutdated ? outdated : 0);
                int calibration = 31 * link.fitHash() + view.trust().name().hashCode();
                recalibrated |= counts && calibration != links.get(index).calibration;
                LinkResponse response = link.response().orElseThrow();
                Heard before = index < 0 ? null : remove(index);
                Heard now = before != null && before.fits(response)
                        ? before
                        : new Heard(path(view, link), response.elements(), response.width());
                links.add(now);
                double earlierShare = now.signalShare;
                double responseEnergy = now.responseEnergy;
                double carrierEnergy = now.carrierEnergy;
                products.keep(now.parts);
                now.take(link, calibration, bits);
                Phasor correlation =
                        counts && now.equals(before) ? correlate(now, products, responseEnergy, carrierEnergy) : null;
                if (correlation != null) {
                    // Noise alone lowers a correlation to the root of this, which is also its best weight.
                    double kept = now.signalShare * earlierShare;
                    re += Math.sqrt(kept) * correlation.re();
                    im += Math.sqrt(kept) * correlation.im();
                    weight += kept;
                    variance += kept * (1 - kept) / (2 * now.width);
                    compared++;
                }
            }
            sum += Math.sqrt(re * re + im * im);
        }
        Likeness likeness = weight > 0
                ? new Likeness(sum / weight, Math.sqrt(variance) / weight, compared, recalibrated)
                : new Likeness(1, Double.POSITIVE_INFINITY, 0, recalibrated);
        if (likeness.changed()) {
            outdated = Math.max(0, links.size() - taken);
        }
        while (bytes() > MOST_BYTES) {
            remove(0);
        }
        return likeness;
    }

    /** The size of what {@link #write} writes, and nearly the memory that it takes. */
    public int bytes() {
        int bytes = 2 * Short.BYTES;
        for (int i = 0; i < links.size(); i++) {
            bytes += links.get(i).bytes();
        }
        return bytes;
    }

    public void clear() {
        links.clear();
        outdated = 0;
    }

    /** Stored state must open in every later release, so a change here needs a new version of whatever holds it. */
    public void write(ByteBuffer out) {
        out.putShort((short) outdated).putShort((short) links.size());
        for (Heard link : links) {
            out.putLong(link.path).putInt(link.calibration).putFloat(link.signalShare);
            out.putShort((short) link.elements).putShort((short) link.width).put(link.parts);
        }
    }

    public static TagSignature read(ByteBuffer in) {
        TagSignature signature = new TagSignature();
        signature.outdated = in.getShort();
        for (int left = in.getShort(); left > 0; left--) {
            long path = in.getLong();
            int calibration = in.getInt();
            float signalShare = in.getFloat();
            Heard link = new Heard(path, in.getShort(), in.getShort());
            link.calibration = calibration;
            link.signalShare = signalShare;
            in.get(link.parts);
            link.measure();
            signature.links.add(link);
        }
        return signature;
    }

    private static boolean usable(Link link) {
        LinkResponse response = link.response().orElse(null);
        LinkResponse carrier = link.carrier().orElse(null);
        return response != null && carrier != null && sameShape(response, carrier) && !Double.isNaN(link.snrDb());
    }

    private static long path(Observation view, Link link) {
        return ((long) view.receiver().hashCode() << 32) + link.transmitter().hashCode();
    }

    /** Whether one of a packet's links has been heard since the last move. */
    private boolean hasCurrentLink(List<Observation> views) {
        for (Observation view : views) {
            for (Link link : view.links()) {
                if (indexOf(path(view, link)) >= outdated) {
                    return true;
                }
            }
        }
        return false;
    }

    private Heard remove(int index) {
        outdated -= index < outdated ? 1 : 0;
        return links.remove(index);
    }

    /** Returns −1 for a link that is not remembered. */
    private int indexOf(long path) {
        for (int i = 0; i < links.size(); i++) {
            if (links.get(i).path == path) {
                return i;
            }
        }
        return -1;
    }

    /**
     * Returns a link's correlation with the response that the products have kept, less the carriers' change of delay and
     * phase, or null if those differ.
     */
    private static @Nullable Phasor correlate(
            Heard now, ToneProducts products, double keptResponseEnergy, double keptCarrierEnergy) {
        products.set(now.parts, 2 * now.width, now.width, now.elements, now.carrierEnergy * keptCarrierEnergy);
        double slope = products.slope();
        Phasor turn = products.correlation(slope);
        double size = turn.magnitude();
        if (size < SAME_CARRIER) {
            return null;
        }
        products.set(now.parts, 0, now.width, now.elements, now.responseEnergy * keptResponseEnergy);
        Phasor tag = products.correlation(slope);
        return new Phasor(
                (tag.re() * turn.re() + tag.im() * turn.im()) / size,
                (tag.im() * turn.re() - tag.re() * turn.im()) / size);
    }

    private static boolean sameShape(LinkResponse one, LinkResponse other) {
        return one.elements() > 0 && one.elements() == other.elements() && one.width() == other.width();
    }
}
