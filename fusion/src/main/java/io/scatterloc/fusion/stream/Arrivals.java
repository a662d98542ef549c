package io.scatterloc.fusion.stream;

import io.scatterloc.fusion.wire.Fields;
import io.scatterloc.fusion.wire.ObservationFormat.Sent;
import io.scatterloc.localization.fusion.Packet;
import io.scatterloc.localization.fusion.ReceiverClocks;
import io.scatterloc.localization.fusion.View;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What has been seen of one tag, so that neither a record sent twice nor a view that comes late repeats a position. */
final class Arrivals {
    /** About 20 s of a tag that sends every 300 ms. */
    private static final int MOST_CLOSED = 64;

    private final List<Last> lasts = new ArrayList<>(2);

    /** The latest packets that were located without some receiver, oldest first. */
    private final List<Closed> closed = new ArrayList<>();

    /** The time of the latest such packet that is no longer remembered. */
    private long horizonNanos = Long.MIN_VALUE;

    private record Last(String receiver, long origin, long sequence) {}

    private record Closed(long nanos, int payloadHash) {}

    Arrivals() {}

    Arrivals(ByteBuffer in) {
        horizonNanos = in.getLong();
        for (int left = in.getShort(); left > 0; left--) {
            lasts.add(new Last(Fields.text(in), in.getLong(), in.getLong()));
        }
        for (int left = in.getShort(); left > 0; left--) {
            closed.add(new Closed(in.getLong(), in.getInt()));
        }
    }

    void write(ByteBuffer out) {
        out.putLong(horizonNanos).putShort((short) lasts.size());
        for (Last last : lasts) {
            Fields.putText(out, last.receiver);
            out.putLong(last.origin).putLong(last.sequence);
        }
        out.putShort((short) closed.size());
        closed.forEach(each -> out.putLong(each.nanos).putInt(each.payloadHash));
    }

    /** Notes a record, and returns false if it has been seen. A receiver sends in order, and repeats only its last batch. */
    boolean isNew(Sent sent) {
        Last now = new Last(sent.observation().receiver(), sent.origin(), sent.sequence());
        for (int i = 0; i < lasts.size(); i++) {
            Last last = lasts.get(i);
            if (last.receiver.equals(now.receiver)) {
                boolean repeat = last.origin == now.origin && last.sequence >= now.sequence;
                lasts.set(i, repeat ? last : now);
                return !repeat;
            }
        }
        return lasts.add(now);
    }

    /** Whether the view's packet has been located, or may have been. */
    boolean isLate(View<?> view, ReceiverClocks clocks) {
        for (Closed each : closed) {
            if (each.payloadHash == view.payload().hashCode() && clocks.sameMoment(each.nanos, view.nanos())) {
                return true;
            }
        }
        return view.nanos() - clocks.toleranceNanos() <= horizonNanos;
    }

    /** Remembers a packet for which a view may yet come. */
    void closeEarly(Packet<?> packet) {
        closed.add(new Closed(packet.lead().nanos(), packet.lead().payload().hashCode()));
        closed.sort(Comparator.comparingLong(Closed::nanos));
        if (closed.size() > MOST_CLOSED) {
            horizonNanos = Math.max(horizonNanos, closed.remove(0).nanos);
        }
    }
}
