package dev.sidon.framing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;

/** An HTTP/1.1 request up to its blank line. */
public record RequestHead(String method, String target, Headers headers) {
    public RequestHead {
        if (!Syntax.isToken(method) || target.isEmpty() || target.chars().anyMatch(c -> c <= ' ' || c == 0x7F)) {
            throw new IllegalArgumentException("a method or target has a blank or a control character");
        }
    }

    /** Parses what a {@link HeadReader} collected. */
    public static RequestHead parse(List<String> lines) throws BadHandshake {
        String[] words = lines.get(0).split(" ", -1);
        if (words.length != 3 || !words[2].startsWith("HTTP/")) {
            throw new BadHandshake("the first line must be 'GET /path HTTP/1.1'");
        }
        if (!words[2].equals("HTTP/1.1")) {
            throw new BadHandshake("a WebSocket handshake needs HTTP/1.1, not " + Syntax.shown(words[2]));
        }
        try {
            return new RequestHead(words[0], words[1], Headers.parse(lines.subList(1, lines.size())));
        } catch (IllegalArgumentException e) {
            throw new BadHandshake(String.valueOf(e.getMessage()));
        }
    }

    public byte[] toBytes() {
        return (method + " " + target + " HTTP/1.1\r\n" + headers.format()).getBytes(ISO_8859_1);
    }
}
