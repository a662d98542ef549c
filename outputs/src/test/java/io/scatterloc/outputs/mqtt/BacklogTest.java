package io.scatterloc.outputs.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private final Backlog backlog = new Backlog(3);

    @Test
    void eventsGiveWayOnlyToNewerEvents() {
        add("e1", "p1", "e2", "e3", "p2", "e4");

        assertThat(takeAll()).containsExactly("e2", "e3", "e4");
        assertThat(backlog.droppedPositions()).isEqualTo(2);
        assertThat(backlog.droppedEvents()).isEqualTo(1);
    }

    @Test
    void recalledMessagesGoFirstAndObeyTheBound() {
        add("p1", "e1", "p2");
        assertThat(takeAll()).hasSize(3);
        backlog.confirm();
        add("p3", "e2");
        backlog.recall();

        assertThat(takeAll()).containsExactly("e1", "p3", "e2");
        assertThat(backlog.published()).isEqualTo(1);
        assertThat(backlog.droppedPositions()).isEqualTo(1);
    }

    private void add(String... names) {
        for (String name : names) {
            backlog.add(new Message(name, "{}", name.startsWith("e") ? Message.Kind.EVENT : Message.Kind.POSITION));
        }
    }

    private String[] takeAll() {
        return Stream.generate(backlog::take)
                .takeWhile(Objects::nonNull)
                .map(Message::topic)
                .toArray(String[]::new);
    }
}
