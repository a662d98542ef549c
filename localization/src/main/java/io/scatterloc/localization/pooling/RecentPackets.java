package io.scatterloc.localization.pooling;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Each tag's latest packets, in bounded memory. Packets come in order of time. */
final class RecentPackets {
    /** The rough size on the heap of an observation, or of a link without its likelihood. */
    private static final int OBJECT_BYTES = 256;

    private final int size;
    private final double forgetSeconds;
    private final long mostBytes;

    /** The tag heard longest ago comes first. */
    private final Map<String, Deque<Packet>> tags = new LinkedHashMap<>(1024, 0.75f, true);

    private long bytes;

    private record Packet(List<Observation> views, double seconds, boolean calibrated, long bytes) {}

    RecentPackets(int size, double forgetSeconds, long mostBytes) {
        this.size = size;
        this.forgetSeconds = forgetSeconds;
        this.mostBytes = mostBytes;
    }

    /** Returns the views of each packet that is now held of this tag, the newest first. */
    List<List<Observation>> add(List<Observation> views) {
        Packet packet = slim(views);
        Deque<Packet> own = tags.computeIfAbsent(views.get(0).tag(), unseen -> new ArrayDeque<>());
        // Links from before the phases were found would spoil those from after.
        while (!own.isEmpty()
                && (own.size() >= size
                        || stale(own.getLast(), packet)
                        || own.getLast().calibrated != packet.calibrated)) {
            bytes -= own.removeLast().bytes;
        }
        own.addFirst(packet);
        bytes += packet.bytes;
        List<List<Observation>> held = own.stream().map(Packet::views).toList();
        for (Iterator<Deque<Packet>> oldest = tags.values().iterator(); oldest.hasNext(); oldest.remove()) {
            Deque<Packet> other = oldest.next();
            if (bytes <= mostBytes && !stale(other.getFirst(), packet)) {
                break;
            }
            bytes -= other.stream().mapToLong(Packet::bytes).sum();
        }
        return held;
    }

    int tags() {
        return tags.size();
    }

    private boolean stale(Packet packet, Packet now) {
        return now.seconds - packet.seconds > forgetSeconds;
    }

    private static Packet slim(List<Observation> views) {
        List<Observation> kept = new ArrayList<>();
        long bytes = 0;
        for (Observation view : views) {
            List<Link> links = new ArrayList<>();
            for (Link link : view.links()) {
                links.add(link.withoutResponse());
                bytes += OBJECT_BYTES
                        + link.likelihood().map(LinkLikelihood::bytes).orElse(0);
            }
            kept.add(view.withLinks(links));
            bytes += OBJECT_BYTES;
        }
        return new Packet(kept, views.get(0).startSeconds(), views.stream().allMatch(Observation::calibrated), bytes);
    }
}
