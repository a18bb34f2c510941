package dev.sidon.client.wire;

import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.RequestHead;
import dev.sidon.framing.http.ResponseHead;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Logs requests and responses. Any header may carry a secret, so only the values of headers that are known not to are
 * shown, and no query is.
 */
public record HandshakeLog(Level level) {
    private static final Logger LOG = System.getLogger("dev.sidon.client.handshake");
    private static final String HIDDEN = "(hidden)";
    private static final Pattern HARMLESS = Pattern.compile(
            "Host|Upgrade|Connection|Origin|User-Agent|Server|Date|Via|Retry-After|Keep-Alive|Transfer-Encoding"
                    + "|Content-(Type|Length)|(WWW|Proxy)-Authenticate|Sec-WebSocket-(Key|Accept|Version|Extensions)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern SCHEME_AND_SECRET = Pattern.compile("(Basic|Digest|Bearer|Negotiate) .*");

    void sent(RequestHead request) {
        LOG.log(level, () -> show("> ", request.method() + " " + withoutQuery(request.target()), request.headers()));
    }

    void received(ResponseHead response) {
        LOG.log(level, () -> show("< ", response.status() + " " + response.phrase(), response.headers()));
    }

    /** Hides the parts of an address that may hold credentials. */
    public static String withoutQuery(String address) {
        return address.replaceFirst("//[^/]*@", "//").replaceFirst("[?#].*", "?" + HIDDEN);
    }

    private static String show(String arrow, String firstLine, Headers headers) {
        StringBuilder text = new StringBuilder(arrow).append(firstLine);
        headers.toMap()
                .forEach((name, values) -> values.forEach(value -> text.append('\n')
                        .append(arrow)
                        .append(name)
                        .append(": ")
                        .append(show(name, value))));
        return text.toString();
    }

    private static String show(String name, String value) {
        String printable = value.replaceAll("[^ -~]", "?");
        if (HARMLESS.matcher(name).matches()) {
            return printable;
        }
        if (name.equalsIgnoreCase("Location")) {
            return withoutQuery(printable);
        }
        if (name.equalsIgnoreCase("Sec-WebSocket-Protocol")) {
            // Some servers take a token as a subprotocol, since browsers can set no other header.
            return printable.replaceAll("[^, ]{32,}", HIDDEN);
        }
        Matcher credentials = SCHEME_AND_SECRET.matcher(printable);
        return credentials.matches() ? credentials.group(1) + " " + HIDDEN : HIDDEN;
    }
}
