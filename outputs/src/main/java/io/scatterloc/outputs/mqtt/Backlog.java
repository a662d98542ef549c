package io.scatterloc.outputs.mqtt;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What the broker has yet to confirm, in order. Each message added is either queued, published or dropped. */
final class Backlog {
    private record Entry(long ordinal, Message message) {}

    private final int capacity;
    private final Deque<Entry> positions = new ArrayDeque<>();
    private final Deque<Entry> events = new ArrayDeque<>();
    private final Deque<Entry> inFlight = new ArrayDeque<>();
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

    /** Returns the oldest waiting message, and marks it as in flight. */
    synchronized @Nullable Message take() {
        Entry position = positions.peekFirst();
        Entry event = events.peekFirst();
        boolean eventFirst = position == null || (event != null && event.ordinal() < position.ordinal());
        Entry next = (eventFirst ? events : positions).pollFirst();
        if (next == null) {
            return null;
        }
        inFlight.addLast(next);
        return next.message();
    }

    /** Records that the broker has acknowledged the oldest message in flight. */
    synchronized void confirm() {
        if (inFlight.pollFirst() != null) {
            published++;
        }
    }

    /** Puts the messages in flight back at the head, to be sent again. */
    synchronized void recall() {
        while (!inFlight.isEmpty()) {
            Entry entry = inFlight.removeLast();
            lane(entry.message()).addFirst(entry);
        }
        trimTo(capacity);
    }

    synchronized void dropAll() {
        recall();
        trimTo(0);
    }

    /** The number of messages that are waiting or in flight. */
    synchronized int queued() {
        return positions.size() + events.size() + inFlight.size();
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
        return message.event() ? events : positions;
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
