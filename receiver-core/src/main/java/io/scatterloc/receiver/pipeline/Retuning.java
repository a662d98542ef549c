package io.scatterloc.receiver.pipeline;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Carries a new {@link Tuning} from the supervising thread into the packet ring, as an event between two packets. */
final class Retuning {
    private final AtomicReference<@Nullable Order> waiting = new AtomicReference<>();
    private final Ring<PacketSlot> packets;

    /** Only the ring's producer uses it. */
    private Tuning inForce;

    private record Order(Tuning tuning, Runnable atSwitch) {}

    Retuning(Tuning first, Ring<PacketSlot> packets) {
        inForce = first;
        this.packets = packets;
    }

    void order(Tuning tuning, Runnable atSwitch) {
        if (!waiting.compareAndSet(null, new Order(tuning, atSwitch))) {
            throw new IllegalStateException("the last tuning is not yet in force");
        }
    }

    /** The producer calls this while it holds no slot. While the ring is full, the old tuning stays. */
    void look() {
        Order order = waiting.get();
        PacketSlot slot = order == null ? null : packets.vacant();
        if (order != null && slot != null) {
            waiting.set(null);
            inForce = order.tuning;
            slot.tuning = inForce;
            slot.atSwitch = order.atSwitch;
            packets.publish();
        }
    }

    Tuning inForce() {
        return inForce;
    }
}
