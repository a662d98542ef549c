package io.scatterloc.localization.fusion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/** The views that are taken for one packet of one tag: one or more, each from another receiver. */
public final class Packet<C> {
    private final List<View<C>> views = new ArrayList<>(2);

    public Packet(View<C> first) {
        views.add(first);
    }

    /**
     * Gives a view to the oldest of a tag's open packets that can take it, or else opens a new one at the list's end, and
     * returns that packet. Each receiver's views come in order, so even equal payloads close together pair up rightly.
     */
    public static <C> Packet<C> join(List<Packet<C>> open, View<C> view, ReceiverClocks clocks) {
        for (Packet<C> packet : open) {
            if (packet.takes(view, clocks)) {
                packet.add(view);
                return packet;
            }
        }
        Packet<C> packet = new Packet<>(view);
        open.add(packet);
        return packet;
    }

    public void add(View<C> view) {
        views.add(view);
        views.sort(Comparator.comparingInt(View::receiver));
    }

    /** The same views with other contents. */
    public Packet<C> map(UnaryOperator<C> change) {
        Packet<C> changed = new Packet<>(lead());
        changed.views.clear();
        views.forEach(view -> changed.views.add(
                new View<>(view.receiver(), view.nanos(), view.payload(), change.apply(view.content()))));
        return changed;
    }

    /** In the site's order of receivers, so that a fix does not depend on which came first. */
    public List<View<C>> views() {
        return Collections.unmodifiableList(views);
    }

    /** The view of the receiver that is first in the site's order. */
    public View<C> lead() {
        return views.get(0);
    }

    public boolean heardBy(int receiver) {
        for (View<C> view : views) {
            if (view.receiver() == receiver) {
                return true;
            }
        }
        return false;
    }

    public long latestNanos() {
        long latest = Long.MIN_VALUE;
        for (View<C> view : views) {
            latest = Math.max(latest, view.nanos());
        }
        return latest;
    }

    private boolean takes(View<C> view, ReceiverClocks clocks) {
        if (heardBy(view.receiver()) || !lead().payload().equals(view.payload())) {
            return false;
        }
        return views.stream().anyMatch(known -> clocks.sameMoment(known.nanos(), view.nanos()));
    }
}
