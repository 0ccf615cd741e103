package io.gsonfire;

/** Imported by the client, and never used. */
public interface TypeSelector<T> {}
