package io.scatterloc.fusion.stream;

import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** One partition's state store, as tags' states. A state is a copy until it is put back. */
final class TagStore {
    private final KeyValueStore<String, byte[]> store;
    private final List<String> receivers;
    private ByteBuffer scratch = ByteBuffer.allocate(4096);

    TagStore(KeyValueStore<String, byte[]> store, Site site) {
        this.store = store;
        receivers = site.receivers().stream().map(Receiver::id).toList();
    }

    /** An empty one for a tag that has none. */
    TagEntry get(String tag) {
        byte[] stored = store.get(tag);
        return stored == null ? new TagEntry() : new TagEntry(tag, stored, receivers);
    }

    void put(String tag, TagEntry state) {
        try {
            state.write(scratch.clear(), receivers);
            store.put(tag, Arrays.copyOf(scratch.array(), scratch.position()));
        } catch (BufferOverflowException tooSmall) {
            scratch = ByteBuffer.allocate(2 * scratch.capacity());
            put(tag, state);
        }
    }

    void delete(String tag) {
        store.delete(tag);
    }

    List<String> tags() {
        List<String> tags = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> tags.add(entry.key));
        }
        return tags;
    }
}
