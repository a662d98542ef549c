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

    private static final int MOST_SPANS = 8;

    private final List<Last> lasts = new ArrayList<>(2);

    /** The latest packets that were located without some receiver, oldest first. */
    private final List<Closed> closed = new ArrayList<>();

    /** The stretches of time that hold such packets which are no longer remembered one by one, oldest first. */
    private final List<Span> forgotten = new ArrayList<>();

    private record Span(long fromNanos, long toNanos) {}

    private record Last(String receiver, long origin, long sequence) {}

    private record Closed(long nanos, int payloadHash) {}

    Arrivals() {}

    Arrivals(ByteBuffer in) {
        for (int left = in.getShort(); left > 0; left--) {
            forgotten.add(new Span(in.getLong(), in.getLong()));
        }
        for (int left = in.getShort(); left > 0; left--) {
            lasts.add(new Last(Fields.text(in), in.getLong(), in.getLong()));
        }
        for (int left = in.getShort(); left > 0; left--) {
            closed.add(new Closed(in.getLong(), in.getInt()));
        }
    }

    void write(ByteBuffer out) {
        out.putShort((short) forgotten.size());
        forgotten.forEach(span -> out.putLong(span.fromNanos).putLong(span.toNanos));
        out.putShort((short) lasts.size());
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
        long slack = clocks.toleranceNanos();
        return forgotten.stream()
                .anyMatch(span -> view.nanos() >= span.fromNanos - slack && view.nanos() <= span.toNanos + slack);
    }

    /** Remembers a packet for which a view may yet come. */
    void closeEarly(Packet<?> packet) {
        closed.add(new Closed(packet.lead().nanos(), packet.lead().payload().hashCode()));
        closed.sort(Comparator.comparingLong(Closed::nanos));
        if (closed.size() > MOST_CLOSED) {
            forget(closed.remove(0).nanos);
        }
    }

    /** When there are too many spans, the two nearest become one, so that the long absences are what is left out. */
    private void forget(long nanos) {
        forgotten.add(new Span(nanos, nanos));
        forgotten.sort(Comparator.comparingLong(Span::fromNanos));
        if (forgotten.size() > MOST_SPANS) {
            int nearest = 1;
            for (int i = 2; i < forgotten.size(); i++) {
                nearest = gapBefore(i) < gapBefore(nearest) ? i : nearest;
            }
            Span later = forgotten.remove(nearest);
            Span earlier = forgotten.get(nearest - 1);
            forgotten.set(nearest - 1, new Span(earlier.fromNanos, Math.max(earlier.toNanos, later.toNanos)));
        }
    }

    private long gapBefore(int span) {
        return forgotten.get(span).fromNanos - forgotten.get(span - 1).toNanos;
    }
}
