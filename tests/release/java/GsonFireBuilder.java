package io.gsonfire;

/** Debian lacks gson-fire. With no polymorphic schema, the client only asks it for a builder. */
public class GsonFireBuilder {
    public com.google.gson.GsonBuilder createGsonBuilder() {
        return new com.google.gson.GsonBuilder();
    }
}
