package io.scatterloc.outputs.http;

import java.io.IOException;

/** What a server offers beside metrics and health, to clients that {@link Access} has let in. */
public interface Routes {
    /** Answers the request, or throws a {@link Refusal}. */
    void serve(Request request) throws IOException;
}
