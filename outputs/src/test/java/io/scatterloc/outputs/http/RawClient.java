package io.scatterloc.outputs.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Requests with any header, which the JDK's clients would not send. */
public final class RawClient {
    private RawClient() {}

    /** Sends a request to the server's port on loopback, and reads nothing. */
    public static Socket ask(StatusServer server, String path, String... headers) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.connect(
                new InetSocketAddress("127.0.0.1", URI.create(server.url()).getPort()));
        String text = "GET " + path + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", headers) + "\r\n\r\n";
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    /** Waits until a successful answer has begun, and reads no more of it. */
    public static Socket stall(StatusServer server, String path) throws IOException {
        Socket socket = ask(server, path, "Host: localhost");
        assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
        return socket;
    }

    /** The whole answer, headers included. */
    public static String get(StatusServer server, String path, String... headers) throws IOException {
        try (Socket socket = ask(server, path, headers)) {
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
