package dev.sidon.client.http;

import java.net.URI;
import java.util.Map;

/** One challenge of a 401 or 407 response, with the request that it refused. */
public interface Challenge {
    /** As the server spelled it. */
    String scheme();

    /** Unquoted values by lower-case name. A bare token, as in {@code Negotiate YIIB==}, has the empty name. */
    Map<String, String> parameters();

    /** The server or proxy that asks. */
    URI uri();

    /** {@code GET}, or {@code CONNECT} for a proxy. */
    String method();

    /** The target in the request line. */
    String target();

    /** 1 at first, and one more after each answer that was refused; at most 5. */
    int round();
}
