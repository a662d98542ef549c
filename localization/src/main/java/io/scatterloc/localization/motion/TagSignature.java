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

    /** The oldest comes first. */
    private final List<Heard> links = new ArrayList<>(4);

    /** This many of the oldest links were last heard before the tag's last move. */
    private int outdated;

    /**
     * One link as it was last heard.
     *
     * @param path a hash of the receiver's and the transmitter's ids
     * @param calibration a hash of what the packet shows of the calibration that was applied to it
     * @param signalShare of the response's power, the rest being noise
     */
    private record Heard(long path, int calibration, float signalShare, LinkResponse response, LinkResponse carrier) {
        int bytes() {
            return HEADER_BYTES + 2 * response.parts().length;
        }
    }

    /**
     * Compares a packet with those before, and remembers its links. Where transmitters take turns, each link is
     * compared with the last packet that had it. One from before the last move counts only if there is no other.
     *
     * @param bits in a packet, over which a response was averaged
     */
    public Likeness follow(List<Observation> views, int bits) {
        double sum = 0;
        double weight = 0;
        double variance = 0;
        int compared = 0;
        boolean recalibrated = false;
        List<Heard> old = outdated > 0 && hasCurrentLink(views) ? List.copyOf(links.subList(0, outdated)) : List.of();
        int taken = 0;
        ToneProducts products = new ToneProducts();
        for (Observation view : views) {
            double re = 0;
            double im = 0;
            for (Link link : view.links()) {
                Heard now = heard(view, link, bits);
                Heard before = now == null ? null : replace(now);
                taken += now == null ? 0 : 1;
                if (now == null || before == null || old.contains(before)) {
                    continue;
                }
                recalibrated |= now.calibration != before.calibration;
                Phasor correlation = correlate(now, before, products);
                if (correlation != null) {
                    // Noise alone lowers a correlation to the root of this, which is also its best weight.
                    double kept = (double) now.signalShare * before.signalShare;
                    re += Math.sqrt(kept) * correlation.re();
                    im += Math.sqrt(kept) * correlation.im();
                    weight += kept;
                    variance += kept * (1 - kept) / (2 * now.response.width());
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
            out.putShort((short) link.response.elements()).putShort((short) link.response.width());
            out.put(link.response.parts()).put(link.carrier.parts());
        }
    }

    public static TagSignature read(ByteBuffer in) {
        TagSignature signature = new TagSignature();
        signature.outdated = in.getShort();
        for (int left = in.getShort(); left > 0; left--) {
            long path = in.getLong();
            int calibration = in.getInt();
            float signalShare = in.getFloat();
            int elements = in.getShort();
            byte[] response = new byte[2 * in.getShort()];
            byte[] carrier = new byte[response.length];
            in.get(response).get(carrier);
            signature.links.add(new Heard(
                    path,
                    calibration,
                    signalShare,
                    new LinkResponse(elements, response),
                    new LinkResponse(elements, carrier)));
        }
        return signature;
    }

    private static @Nullable Heard heard(Observation view, Link link, int bits) {
        LinkResponse response = link.response().orElse(null);
        LinkResponse carrier = link.carrier().orElse(null);
        if (response == null || carrier == null || !sameShape(response, carrier) || Double.isNaN(link.snrDb())) {
            return null;
        }
        return new Heard(
                path(view, link),
                31 * link.fitHash() + view.trust().name().hashCode(),
                (float) (1 - 1 / (1 + bits * Math.pow(10, link.snrDb() / 10))),
                response,
                carrier);
    }

    private static long path(Observation view, Link link) {
        return ((long) view.receiver().hashCode() << 32) + link.transmitter().hashCode();
    }

    /** Whether one of a packet's links has been heard since the last move. */
    private boolean hasCurrentLink(List<Observation> views) {
        for (Observation view : views) {
            for (Link link : view.links()) {
                for (int i = outdated; i < links.size(); i++) {
                    if (links.get(i).path == path(view, link)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private Heard remove(int index) {
        outdated -= index < outdated ? 1 : 0;
        return links.remove(index);
    }

    /** Remembers a link, and returns what was remembered of it. */
    private @Nullable Heard replace(Heard now) {
        links.add(now);
        for (int i = 0; i < links.size() - 1; i++) {
            if (links.get(i).path == now.path) {
                return remove(i);
            }
        }
        return null;
    }

    /** Returns the responses' correlation less the carriers' change of delay and phase, or null if those differ. */
    private static @Nullable Phasor correlate(Heard now, Heard before, ToneProducts products) {
        if (!sameShape(now.response, before.response)) {
            return null;
        }
        products.set(now.carrier, before.carrier);
        double slope = products.slope();
        Phasor turn = products.correlation(slope);
        double size = turn.magnitude();
        if (size < SAME_CARRIER) {
            return null;
        }
        products.set(now.response, before.response);
        Phasor tag = products.correlation(slope);
        return new Phasor(
                (tag.re() * turn.re() + tag.im() * turn.im()) / size,
                (tag.im() * turn.re() - tag.re() * turn.im()) / size);
    }

    private static boolean sameShape(LinkResponse one, LinkResponse other) {
        return one.elements() > 0 && one.elements() == other.elements() && one.width() == other.width();
    }
}
