package io.scatterloc.outputs.http;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IteratingNestedCallback;

/**
 * One request and its answer. A route answers once: with {@code send}, which never waits for the client, or with {@link
 * #stream}, which does.
 */
public final class Request {
    /** The JDK copies each write into a native buffer of the same size and keeps it, so writes are kept small. */
    private static final int PIECE_BYTES = 16_384;

    private final org.eclipse.jetty.server.Request request;
    private final Response response;
    private final Connections connections;
    private final Connection connection;
    private final Callback done;
    private volatile long progressNanos;

    /** Writes the body of an answer, and flushes it. */
    public interface Body {
        void writeTo(Writer out) throws IOException;
    }

    Request(Response response, Callback callback, Connections connections) {
        this.response = response;
        this.connections = connections;
        request = response.getRequest();
        connection = request.getConnectionMetaData().getConnection();
        progressNanos = request.getBeginNanoTime();
        connections.spare(connection);
        done = Callback.from(
                () -> {
                    progress();
                    connections.awaitsRequest(connection);
                },
                callback);
        header("Cache-Control", "no-store");
        header("X-Content-Type-Options", "nosniff");
        header("Content-Security-Policy", "default-src 'self'; base-uri 'none'");
    }

    public String path() {
        return decode(String.valueOf(request.getHttpURI().getPath()));
    }

    /** The parameters that have a value, in their order. */
    public Map<String, String> query() {
        Map<String, String> query = new LinkedHashMap<>();
        String raw = request.getHttpURI().getQuery();
        for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2 && !parts[1].isEmpty()) {
                query.put(decode(parts[0]), decode(parts[1]));
            }
        }
        return query;
    }

    /** Sets a header of the answer. */
    public void header(String name, String value) {
        response.getHeaders().put(name, value);
    }

    public void send(int status, String type, String text) {
        send(status, type, text.getBytes(StandardCharsets.UTF_8));
    }

    public void send(int status, String type, byte[] body) {
        response.setStatus(status);
        header("Content-Type", type);
        header("Content-Length", Integer.toString(body.length));
        send(IntStream.iterate(0, at -> at < body.length, at -> at + PIECE_BYTES)
                .mapToObj(at -> ByteBuffer.wrap(body, at, Math.min(PIECE_BYTES, body.length - at)))
                .iterator());
    }

    /** Sends a long answer. Each piece is asked for, on any thread, once the socket has taken the one before. */
    public void send(String type, Iterator<ByteBuffer> pieces) {
        beginChunked(type);
        send(pieces);
    }

    /** Keeps the calling thread for as long as the client takes, so the route must limit how many do this at once. */
    public void stream(String type, Body body) throws IOException {
        beginChunked(type);
        Content.Sink watched = (last, bytes, callback) -> {
            progress();
            response.write(last, bytes, callback);
        };
        Writer out = new BufferedWriter(
                new OutputStreamWriter(Content.Sink.asOutputStream(watched), StandardCharsets.UTF_8));
        out.flush();
        if (!request.getMethod().equals("HEAD")) {
            body.writeTo(out);
        }
        done.succeeded();
    }

    /** Breaks the connection, so that the client cannot take half an answer for a whole one. */
    void abort(Exception cause) {
        done.failed(cause);
    }

    /** Jetty would not use chunks on a connection that is to be closed, and only they show that an answer is whole. */
    private void beginChunked(String type) {
        header("Content-Type", type);
        if (request.getConnectionMetaData().getHttpVersion() == HttpVersion.HTTP_1_1) {
            header("Transfer-Encoding", "chunked");
        }
    }

    private void send(Iterator<ByteBuffer> pieces) {
        new IteratingNestedCallback(done) {
            @Override
            protected Action process() {
                if (!pieces.hasNext()) {
                    return Action.SUCCEEDED;
                }
                progress();
                connections.awaitsReader(connection);
                response.write(false, pieces.next(), this);
                return Action.SCHEDULED;
            }
        }.iterate();
    }

    private void progress() {
        connections.countIfSlow(progressNanos);
        progressNanos = System.nanoTime();
    }

    /** A plus sign stays one, since times have them and no value has a space. */
    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException badEscape) {
            throw new Refusal(400, "a % in the address must be followed by two hexadecimal digits");
        }
    }
}
