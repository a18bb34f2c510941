package dev.sidon.framing.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.random.RandomGenerator;

/** What RFC 6455, section 4, asks of a request and its response. */
public final class OpeningHandshake {
    public static final String KEY = "Sec-WebSocket-Key";
    public static final String ACCEPT = "Sec-WebSocket-Accept";
    public static final String VERSION = "Sec-WebSocket-Version";
    public static final String PROTOCOL = "Sec-WebSocket-Protocol";
    public static final String EXTENSIONS = "Sec-WebSocket-Extensions";
    public static final String SUPPORTED_VERSION = "13";

    private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private static final int KEY_BYTES = 16;

    private OpeningHandshake() {}

    /** On a client: the fields that every request has, with a new key. */
    public static Headers request(String host, RandomGenerator random) {
        byte[] key = new byte[KEY_BYTES];
        random.nextBytes(key);
        return upgrade()
                .add("Host", host)
                .add(KEY, Base64.getEncoder().encodeToString(key))
                .add(VERSION, SUPPORTED_VERSION);
    }

    /** On a server: checks a request, and returns the fields that accept it. */
    public static Headers accept(String method, Headers request) throws BadHandshake {
        if (!method.equals("GET")) {
            throw new BadHandshake(405, "a WebSocket handshake uses GET, not " + Syntax.shown(method));
        }
        if (request.first("Upgrade") == null) {
            throw new BadHandshake(
                    426, "this is a WebSocket endpoint: send 'Upgrade: websocket', and let proxies pass it on");
        }
        checkUpgrade(request);
        if (!only(request, VERSION).equals(SUPPORTED_VERSION)) {
            throw new BadHandshake(426, VERSION + " must be " + SUPPORTED_VERSION);
        }
        if (request.first("Transfer-Encoding") != null
                || !request.all("Content-Length").stream().allMatch("0"::equals)) {
            throw new BadHandshake("a WebSocket handshake has no body");
        }
        String key = only(request, KEY);
        if (!isKey(key)) {
            throw new BadHandshake(KEY + " must be 16 bytes in base64");
        }
        return upgrade().add(ACCEPT, acceptValue(key));
    }

    /** On a server: the fields that HTTP and the RFC want in a refusal with this status. */
    public static Headers refusal(int status) {
        return switch (status) {
            case 405 -> new Headers().add("Allow", "GET");
            case 426 -> upgrade().add(VERSION, SUPPORTED_VERSION);
            default -> new Headers();
        };
    }

    /** On a client: checks a 101 but for its extensions, and returns the agreed subprotocol or an empty string. */
    public static String confirm(Headers request, Headers response) throws BadHandshake {
        checkUpgrade(response);
        if (!only(response, ACCEPT).equals(acceptValue(only(request, KEY)))) {
            throw new BadHandshake(ACCEPT + " does not answer the key that was sent");
        }
        List<String> chosen = response.list(PROTOCOL);
        if (chosen.size() > 1 || !request.list(PROTOCOL).containsAll(chosen)) {
            throw new BadHandshake("the subprotocol " + Syntax.shown(String.join(", ", chosen)) + " was not offered");
        }
        return chosen.isEmpty() ? "" : chosen.get(0);
    }

    /** The value of a field that must appear exactly once. */
    public static String only(Headers headers, String name) throws BadHandshake {
        List<String> values = headers.all(name);
        if (values.size() != 1) {
            throw new BadHandshake("the header " + name + (values.isEmpty() ? " is missing" : " must appear once"));
        }
        return values.get(0);
    }

    private static Headers upgrade() {
        return new Headers().add("Upgrade", "websocket").add("Connection", "Upgrade");
    }

    private static void checkUpgrade(Headers headers) throws BadHandshake {
        if (!headers.lists("Upgrade", "websocket")) {
            throw new BadHandshake("the header Upgrade must name 'websocket'");
        }
        if (!headers.lists("Connection", "Upgrade")) {
            throw new BadHandshake("the header Connection must name 'Upgrade'");
        }
    }

    private static boolean isKey(String key) {
        try {
            return Base64.getDecoder().decode(key).length == KEY_BYTES;
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }

    private static String acceptValue(String key) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(US_ASCII));
            return Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-1", e);
        }
    }
}
