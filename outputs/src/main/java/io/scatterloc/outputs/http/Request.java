package io.scatterloc.outputs.http;

import com.sun.net.httpserver.HttpExchange;
import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/** One request and its answer. Whatever is written counts as progress; a request without any is ended. */
public final class Request {
    private static final int CHUNK_BYTES = 16_384;

    private final HttpExchange exchange;
    private final Runnable progress;

    Request(HttpExchange exchange, Runnable progress) {
        this.exchange = exchange;
        this.progress = progress;
    }

    public String path() {
        return String.valueOf(exchange.getRequestURI().getPath());
    }

    /** The parameters in their order. A plus sign stays one, since times have them and no value has a space. */
    public Map<String, String> query() {
        Map<String, String> query = new LinkedHashMap<>();
        String raw = exchange.getRequestURI().getRawQuery();
        for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
            String[] parts = pair.replace("+", "%2B").split("=", 2);
            if (parts.length == 2 && !parts[1].isEmpty()) {
                query.put(
                        URLDecoder.decode(parts[0], StandardCharsets.UTF_8),
                        URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            }
        }
        return query;
    }

    public void header(String name, String value) {
        exchange.getResponseHeaders().set(name, value);
    }

    /** Whether the client wants no body. */
    public boolean isHead() {
        return exchange.getRequestMethod().equals("HEAD");
    }

    public void send(int status, String type, String text) throws IOException {
        send(status, type, text.getBytes(StandardCharsets.UTF_8));
    }

    public void send(int status, String type, byte[] body) throws IOException {
        begin(status, type, body.length).write(body);
    }

    /** Starts an answer of unknown length. Flush it, but leave it open: the server ends it only if nothing was thrown. */
    public Writer stream(String type) throws IOException {
        return new BufferedWriter(new OutputStreamWriter(begin(200, type, 0), StandardCharsets.UTF_8));
    }

    boolean begun() {
        return exchange.getResponseCode() > 0;
    }

    private OutputStream begin(int status, String type, long length) throws IOException {
        header("Content-Type", type);
        exchange.sendResponseHeaders(status, isHead() ? -1 : length);
        return new FilterOutputStream(isHead() ? OutputStream.nullOutputStream() : exchange.getResponseBody()) {
            @Override
            public void write(byte[] bytes, int offset, int count) throws IOException {
                for (int done = 0; done < count; done += CHUNK_BYTES) {
                    out.write(bytes, offset + done, Math.min(CHUNK_BYTES, count - done));
                    progress.run();
                }
            }

            @Override
            public void flush() throws IOException {
                out.flush();
                progress.run();
            }
        };
    }
}
