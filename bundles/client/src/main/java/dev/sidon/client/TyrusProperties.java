package dev.sidon.client;

import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.function.IntSupplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Reads the property names of Tyrus's client as options. Numbers and booleans may also be given as text. */
record TyrusProperties(Map<String, ?> properties) {
    private static final String PREFIX = "org.glassfish.tyrus.";
    private static final String IDLE_TIMEOUT = PREFIX + "client.sharedContainerIdleTimeout";
    private static final String REDIRECT = PREFIX + "client.http.redirect";
    private static final String REDIRECT_THRESHOLD = PREFIX + "client.http.redirect.threshold";

    static boolean owns(String name) {
        return name.startsWith(PREFIX);
    }

    /** Names that are not Tyrus's are left alone: among user properties, they are the application's. */
    void applyTo(ConnectOptions options) {
        properties.forEach((name, value) -> {
            try {
                if (name != null && value != null && owns(name)) {
                    apply(name.substring(PREFIX.length()), value, options);
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("Cannot use the property " + name + ": " + e.getMessage(), e);
            }
        });
    }

    @Nullable
    Duration idleTime() {
        Object seconds = properties.get(IDLE_TIMEOUT);
        return seconds == null ? null : Duration.ofMillis(Math.max(1, 1000L * number(seconds)));
    }

    private void apply(String name, Object value, ConnectOptions options) {
        switch (name) {
            case "client.ClientManager.ContainerTimeout" -> options.timeout(Duration.ofMillis(number(value)));
            case "client.proxy" -> options.proxy(proxy(value.toString()));
            case "client.proxy.headers" -> {
                Map<?, ?> headers = as(Map.class, value, "proxyHeader");
                headers.forEach((header, text) -> options.proxyHeader(String.valueOf(header), String.valueOf(text)));
            }
            case "client.sslEngineConfigurator" ->
                options.security = options.security.withContext(as(SSLContext.class, value, "tls"));
            case "incomingBufferSize" -> options.maxMessageSize(number(value));
            case "client.http.redirect" -> options.followRedirects(truth(value) ? redirectThreshold() : 0);
            case "client.http.redirect.threshold" -> {
                int threshold = number(value);
                if (options.redirects > 0 && !properties.containsKey(REDIRECT)) {
                    options.followRedirects(threshold);
                }
            }
            case "client.http.retryAfter" -> options.retryAfter = truth(value) ? options.retryAfter().retryAfter : null;
            case "client.http.logUpgrade" -> options.logHandshake(truth(value));
            case "client.maskingKeyGenerator" -> options.maskingKeys(as(IntSupplier.class, value, "maskingKeys"));
            case "client.socketBinding" -> options.localAddress(as(InetAddress.class, value, "localAddress"));
            case "client.sharedContainer" -> truth(value); // connections always share threads
            case "client.sharedContainerIdleTimeout" -> number(value); // the builder reads it
            case "client.ClientManager.ReconnectHandler" ->
                options.reconnect(as(ReconnectPolicy.class, value, "reconnect"));
            case "client.http.auth.Credentials" -> throw replacedBy("ConnectOptions.credentials");
            case "client.http.auth.AuthConfig" -> throw replacedBy("ConnectOptions.authenticator");
            case "client.workerThreadPoolConfig",
                    "client.grizzly.workerThreadPoolConfig",
                    "client.grizzly.selectorThreadPoolConfig" -> throw replacedBy("SidonClient.Builder.threads");
            default -> throw new IllegalArgumentException("Tyrus's client has no such property");
        }
    }

    private int redirectThreshold() {
        Object threshold = properties.get(REDIRECT_THRESHOLD);
        return threshold == null ? ConnectOptions.DEFAULT_REDIRECTS : number(threshold);
    }

    /** Tyrus ignores the scheme, and always speaks HTTP. */
    private static URI proxy(String address) {
        try {
            return URI.create(address.replaceFirst("^(?!socks)[A-Za-z]+://", "http://"));
        } catch (IllegalArgumentException holdsThePassword) {
            throw new IllegalArgumentException("it is not a URI such as http://proxy:3128");
        }
    }

    private static int number(Object value) {
        try {
            return Integer.parseInt(value.toString().strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("'" + value + "' is not a whole number", e);
        }
    }

    private static boolean truth(Object value) {
        String text = value.toString().strip();
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException("'" + value + "' is neither true nor false");
        }
        return Boolean.parseBoolean(text);
    }

    private static <T> T as(Class<T> type, Object value, String option) {
        if (!type.isInstance(value)) {
            throw replacedBy("a " + type.getName() + " as its value, or ConnectOptions." + option);
        }
        return type.cast(value);
    }

    private static IllegalArgumentException replacedBy(String remedy) {
        return new IllegalArgumentException("use " + remedy);
    }
}
