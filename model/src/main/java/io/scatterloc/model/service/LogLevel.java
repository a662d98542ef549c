package io.scatterloc.model.service;

/** The least severe messages that a daemon logs. */
public enum LogLevel {
    ERROR,
    WARN,
    INFO,
    DEBUG
}
