package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * One connection on the control socket, at either end. A message is a JSON object after its length in four bytes, and
 * samples follow their message raw. No call waits for longer than its patience without a byte moving.
 */
final class Wire implements Closeable {
    /** Every request and every first answer carries this as {@code v}. */
    static final int VERSION = 1;

    static final ObjectMapper JSON = new ObjectMapper();
    private static final int MOST_MESSAGE_BYTES = 16 << 20;
    private static final long LOOK_MILLIS = 100;

    private final SocketChannel channel;
    private final Selector selector;
    private final SelectionKey key;
    private final Duration patience;
    private final BooleanSupplier stop;

    /** Takes over the channel. */
    Wire(SocketChannel channel, Duration patience, BooleanSupplier stop) throws IOException {
        this.channel = channel;
        this.patience = patience;
        this.stop = stop;
        try {
            channel.configureBlocking(false);
            selector = Selector.open();
            key = channel.register(selector, 0);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    static ObjectNode message() {
        return JSON.createObjectNode().put("v", VERSION);
    }

    void send(JsonNode message) throws IOException {
        byte[] text = JSON.writeValueAsBytes(message);
        write(ByteBuffer.allocate(Integer.BYTES + text.length)
                .putInt(text.length)
                .put(text)
                .flip());
    }

    JsonNode receive() throws IOException {
        ByteBuffer head = ByteBuffer.allocate(Integer.BYTES);
        read(head);
        int length = head.getInt(0);
        if (length < 0 || length > MOST_MESSAGE_BYTES) {
            throw new IOException("the other end does not speak scatterloc's control protocol");
        }
        ByteBuffer text = ByteBuffer.allocate(length);
        read(text);
        return JSON.readTree(text.array());
    }

    void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            if (channel.write(bytes) == 0) {
                await(SelectionKey.OP_WRITE);
            }
        }
    }

    void read(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            int count = channel.read(bytes);
            if (count < 0) {
                throw new EOFException("the connection was closed");
            }
            if (count == 0) {
                await(SelectionKey.OP_READ);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            selector.close();
        }
    }

    private void await(int operation) throws IOException {
        key.interestOps(operation);
        long startNanos = System.nanoTime();
        while (selector.select(ready -> {}, LOOK_MILLIS) == 0) {
            if (stop.getAsBoolean()) {
                throw new InterruptedIOException("stopped");
            }
            if (System.nanoTime() - startNanos > patience.toNanos()) {
                throw new SocketTimeoutException("no answer for " + patience.toSeconds() + " s");
            }
        }
    }
}
