package io.scatterloc.outputs.mqtt;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the broker has yet to confirm, in order. Each message added is either queued, published or dropped. */
final class Backlog {
    private record Entry(long ordinal, Message message) {}

    private int capacity;
    private final Deque<Entry> positions = new ArrayDeque<>();
    private final Deque<Entry> events = new ArrayDeque<>();
    private final Deque<Entry> inFlight = new ArrayDeque<>();

    /** These wait behind all else, and are in none of the counts. */
    private final Deque<Message> states = new ArrayDeque<>();

    private long added;
    private long published;
    private long droppedPositions;
    private long droppedEvents;

    /** The capacity bounds the waiting messages. Those in flight do not count toward it. */
    Backlog(int capacity) {
        this.capacity = capacity;
    }

    synchronized void add(Message message) {
        lane(message).addLast(new Entry(added++, message));
        trimTo(capacity);
    }

    synchronized void resize(int other) {
        capacity = other;
        trimTo(capacity);
    }

    /** The caller adds a batch only when {@link #wantsStates}, which bounds them. */
    synchronized void addStates(List<Message> batch) {
        states.addAll(batch);
    }

    synchronized boolean wantsStates() {
        return states.isEmpty();
    }

    /** Returns the oldest waiting message, and marks it as in flight. */
    synchronized @Nullable Message take() {
        Entry position = positions.peekFirst();
        Entry event = events.peekFirst();
        boolean eventFirst = position == null || (event != null && event.ordinal() < position.ordinal());
        Entry next = (eventFirst ? events : positions).pollFirst();
        if (next == null && !states.isEmpty()) {
            next = new Entry(added++, states.removeFirst());
        }
        if (next == null) {
            return null;
        }
        inFlight.addLast(next);
        return next.message();
    }

    /** Records that the broker has acknowledged the oldest message in flight. */
    synchronized void confirm() {
        Entry entry = inFlight.pollFirst();
        if (entry != null && entry.message().kind() != Message.Kind.STATE) {
            published++;
        }
    }

    /** Puts the messages in flight back at the head, to be sent again. */
    synchronized void recall() {
        while (!inFlight.isEmpty()) {
            Entry entry = inFlight.removeLast();
            if (entry.message().kind() == Message.Kind.STATE) {
                states.addFirst(entry.message());
            } else {
                lane(entry.message()).addFirst(entry);
            }
        }
        trimTo(capacity);
    }

    synchronized void dropAll() {
        recall();
        trimTo(0);
    }

    /** The number of positions and events that are waiting or in flight. */
    synchronized int queued() {
        return positions.size()
                + events.size()
                + (int) inFlight.stream()
                        .filter(entry -> entry.message().kind() != Message.Kind.STATE)
                        .count();
    }

    synchronized long published() {
        return published;
    }

    synchronized long droppedPositions() {
        return droppedPositions;
    }

    synchronized long droppedEvents() {
        return droppedEvents;
    }

    private Deque<Entry> lane(Message message) {
        return message.kind() == Message.Kind.EVENT ? events : positions;
    }

    private void trimTo(int size) {
        while (positions.size() + events.size() > size) {
            if (positions.pollFirst() != null) {
                droppedPositions++;
            } else {
                events.removeFirst();
                droppedEvents++;
            }
        }
    }
}
