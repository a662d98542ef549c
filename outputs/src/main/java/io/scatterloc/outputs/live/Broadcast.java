package io.scatterloc.outputs.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The latest messages in one ring, which every listener reads at its own pace. The sender never waits for one. */
public final class Broadcast {
    static final int CAPACITY = 16_384;

    private final Message[] ring = new Message[CAPACITY];
    private long sent;

    /** Its text is made once, by the first listener that wants it; with no listener it costs nothing. */
    public static final class Message {
        private final String tag;
        private final String type;
        private final Supplier<String> maker;
        private volatile @Nullable String text;

        Message(String tag, String type, Supplier<String> maker) {
            this.tag = tag;
            this.type = type;
            this.maker = maker;
        }

        public String tag() {
            return tag;
        }

        public String type() {
            return type;
        }

        public String text() {
            String made = text;
            if (made == null) {
                made = maker.get();
                text = made;
            }
            return made;
        }
    }

    synchronized void send(Message message) {
        ring[(int) (sent++ % CAPACITY)] = message;
    }

    /** How many messages there have been, which is the number of the next. */
    public synchronized long sent() {
        return sent;
    }

    /** The messages from this number on; empty if some of them are gone. */
    public synchronized Optional<List<Message>> from(long number) {
        if (sent - number > CAPACITY) {
            return Optional.empty();
        }
        List<Message> messages = new ArrayList<>();
        for (long next = number; next < sent; next++) {
            messages.add(ring[(int) (next % CAPACITY)]);
        }
        return Optional.of(messages);
    }
}
