package io.scatterloc.outputs.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.outputs.inventory.Inventory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Keeps the broker's retained messages equal to the inventory. It goes through the tags a batch at a time and sends what
 * differs, so that nothing piles up while the broker is away. One thread uses it.
 */
final class RetainedStates {
    private static final int BATCH_TAGS = 256;
    private static final long SWEEP_NANOS = Duration.ofSeconds(1).toNanos();

    /** Every packet changes a tag's time and place, and those are sent no more often than this. */
    private static final long REFRESH_NANOS = Duration.ofSeconds(5).toNanos();

    /** A change in one of these is sent with the next sweep. */
    private static final List<String> URGENT = List.of("state", "zones", "name");

    private record Sent(String topic, String urgent, int hash, long atNanos, long connection) {}

    private final Inventory inventory;
    private final NavigableMap<String, Sent> sent = new TreeMap<>();
    private String afterId = "";
    private long sweepAtNanos = System.nanoTime();

    RetainedStates(Inventory inventory) {
        this.inventory = inventory;
    }

    /**
     * Returns the next messages, if any are due.
     *
     * @param connection changes with each connection, since a broker may have lost what an earlier one sent
     */
    List<Message> next(Messages form, long connection, long nowNanos) {
        if (afterId.isEmpty()) {
            if (nowNanos - sweepAtNanos < 0) {
                return List.of();
            }
            sweepAtNanos = nowNanos + SWEEP_NANOS;
        }
        List<ObjectNode> tags = form.retains() ? inventory.list(Optional.empty(), afterId, BATCH_TAGS) : List.of();
        boolean last = tags.size() < BATCH_TAGS;
        String untilId = last ? "" : tags.get(BATCH_TAGS - 1).get("tag").asText();
        Map<String, Sent> span = last ? sent.tailMap(afterId, false) : sent.subMap(afterId, false, untilId, true);
        Set<String> gone = new HashSet<>(span.keySet());
        List<Message> messages = new ArrayList<>();
        for (ObjectNode tag : tags) {
            String id = tag.get("tag").asText();
            gone.remove(id);
            String urgent = URGENT.stream().map(tag::get).toList().toString();
            Sent now = new Sent(form.stateTopic(id), urgent, tag.hashCode(), nowNanos, connection);
            Sent before = sent.get(id);
            if (before != null && !before.topic.equals(now.topic)) {
                messages.add(erasure(before));
            }
            if (before == null || isDue(before, now)) {
                messages.add(new Message(now.topic, tag.toString(), Message.Kind.STATE));
                sent.put(id, now);
            }
        }
        gone.forEach(id -> Optional.ofNullable(sent.remove(id))
                .map(RetainedStates::erasure)
                .ifPresent(messages::add));
        afterId = untilId;
        return messages;
    }

    private static boolean isDue(Sent before, Sent now) {
        return before.connection != now.connection
                || !before.topic.equals(now.topic)
                || !before.urgent.equals(now.urgent)
                || (before.hash != now.hash && now.atNanos - before.atNanos >= REFRESH_NANOS);
    }

    /** An empty retained message deletes the one before it. */
    private static Message erasure(Sent before) {
        return new Message(before.topic, "", Message.Kind.STATE);
    }
}
