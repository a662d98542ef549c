package io.scatterloc.fusion.stream;

import io.scatterloc.fusion.wire.Fields;
import io.scatterloc.localization.Presence;
import io.scatterloc.localization.TagState;
import io.scatterloc.localization.fusion.Packet;
import io.scatterloc.localization.fusion.View;
import io.scatterloc.localization.motion.TagMotion;
import io.scatterloc.localization.tracking.TagTrack;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** One tag's entry in the state store. Receivers and zones are stored by id, so the site file may change between runs. */
final class TagEntry {
    /** Version 2 added the motion, and version 3 the height of a track. */
    private static final int VERSION = 3;

    private static final long ONE_MICROSECOND = 1000;

    /** The packets that wait for more views, oldest first. */
    final List<Packet<Waiting>> open = new ArrayList<>(2);

    final Arrivals arrivals;

    /** The positioner's part, timed in seconds since 1970. */
    final TagState followed;

    /** The time of the tag's latest event. */
    long announcedNanos;

    /** A record of the observations topic, and the wall time at which its wait ends. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Waiting(long offset, long dueMillis, byte[] value) {}

    TagEntry() {
        arrivals = new Arrivals();
        followed = new TagState();
    }

    /** Views of receivers that the site no longer has are left out. */
    TagEntry(String tag, byte[] stored, List<String> receivers) {
        ByteBuffer in = ByteBuffer.wrap(stored);
        int version = in.get();
        if (version < 1 || version > VERSION) {
            throw new BadInputException(
                    "the stored state has format " + version + ", from a newer scatterloc; upgrade");
        }
        long heardNanos = in.getLong();
        announcedNanos = in.getLong();
        TagTrack track = TagTrack.read(in);
        TagMotion motion = version == 1 ? new TagMotion() : TagMotion.read(in);
        arrivals = new Arrivals(in);
        followed = new TagState(track, motion, in.get() == 0 ? null : readPresence(tag, in), 1e-9 * heardNanos);
        for (int packets = in.getShort(); packets > 0; packets--) {
            String payload = Fields.text(in);
            Packet<Waiting> packet = null;
            for (int views = in.getShort(); views > 0; views--) {
                int receiver = receivers.indexOf(Fields.text(in));
                long nanos = in.getLong();
                Waiting waiting = new Waiting(in.getLong(), in.getLong(), Fields.bytes(in, in.getInt()));
                View<Waiting> view = new View<>(receiver, nanos, payload, waiting);
                if (receiver >= 0 && packet == null) {
                    packet = new Packet<>(view);
                    open.add(packet);
                } else if (receiver >= 0 && packet != null) {
                    packet.add(view);
                }
            }
        }
    }

    /** The event, no earlier than the one before. A tag that was taken for silent may turn out to have been in a spool. */
    TagEvent inOrder(TagEvent event) {
        long nanos = nanos(event.time());
        announcedNanos = nanos < announcedNanos ? announcedNanos + ONE_MICROSECOND : nanos;
        return new TagEvent(
                Instant.ofEpochSecond(0, announcedNanos), event.tag(), event.kind(), event.zone(), event.position());
    }

    /** Gives every open packet until this wall time. */
    void waitUntil(long dueMillis) {
        open.replaceAll(packet -> packet.map(waiting -> new Waiting(waiting.offset, dueMillis, waiting.value)));
    }

    int openBytes() {
        int bytes = 0;
        for (Packet<Waiting> packet : open) {
            for (View<Waiting> view : packet.views()) {
                bytes += view.content().value().length;
            }
        }
        return bytes;
    }

    void write(ByteBuffer out, List<String> receivers) {
        out.put((byte) VERSION)
                .putLong(Math.round(followed.heardSeconds() / 1e-9))
                .putLong(announcedNanos);
        Presence presence = followed.presence();
        followed.track().write(out);
        followed.motion().write(out);
        arrivals.write(out);
        out.put((byte) (presence == null ? 0 : 1));
        if (presence != null) {
            write(presence, out);
        }
        out.putShort((short) open.size());
        for (Packet<Waiting> packet : open) {
            Fields.putText(out, packet.lead().payload());
            out.putShort((short) packet.views().size());
            for (View<Waiting> view : packet.views()) {
                Waiting waiting = view.content();
                Fields.putText(out, receivers.get(view.receiver()));
                out.putLong(view.nanos()).putLong(waiting.offset).putLong(waiting.dueMillis);
                out.putInt(waiting.value.length).put(waiting.value);
            }
        }
    }

    private static void write(Presence presence, ByteBuffer out) {
        Point at = presence.position();
        out.putLong(nanos(presence.time())).putDouble(at.x()).putDouble(at.y()).putDouble(at.z());
        out.putShort((short) presence.inside().size());
        presence.inside().forEach(zone -> Fields.putText(out, zone));
        out.putShort((short) presence.crossing().size());
        presence.crossing().forEach((zone, since) -> {
            Fields.putText(out, zone);
            out.putLong(nanos(since));
        });
    }

    private static Presence readPresence(String tag, ByteBuffer in) {
        Instant time = Instant.ofEpochSecond(0, in.getLong());
        Point at = new Point(in.getDouble(), in.getDouble(), in.getDouble());
        Set<String> inside = new TreeSet<>();
        for (int left = in.getShort(); left > 0; left--) {
            inside.add(Fields.text(in));
        }
        Map<String, Instant> crossing = new TreeMap<>();
        for (int left = in.getShort(); left > 0; left--) {
            crossing.put(Fields.text(in), Instant.ofEpochSecond(0, in.getLong()));
        }
        return new Presence(tag, time, at, inside, crossing);
    }

    private static long nanos(Instant time) {
        return ChronoUnit.NANOS.between(Instant.EPOCH, time);
    }
}
