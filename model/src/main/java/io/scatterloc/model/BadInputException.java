package io.scatterloc.model;

/** Something the user supplied cannot serve. The message names the cause and the remedy; the exit status is 2. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
