package dev.sidon.framing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An HTTP response up to its blank line. */
public record ResponseHead(int status, String phrase, Headers headers) {
    private static final Pattern STATUS_LINE =
            Pattern.compile("HTTP/1\\.[01] ([1-9][0-9]{2})(?: (.*))?", Pattern.DOTALL);

    /** With the usual phrase. */
    public static ResponseHead of(int status, Headers headers) {
        return new ResponseHead(status, usualPhrase(status), headers);
    }

    /** Parses what a {@link HeadReader} collected. */
    public static ResponseHead parse(List<String> lines) throws BadHandshake {
        Matcher line = STATUS_LINE.matcher(lines.get(0));
        if (!line.matches()) {
            throw new BadHandshake(Syntax.shown(lines.get(0)) + " is not an HTTP/1.1 status line");
        }
        String phrase = line.group(2) == null ? "" : line.group(2).replaceAll("[^ -~]", "?");
        return new ResponseHead(Integer.parseInt(line.group(1)), phrase, Headers.parse(lines.subList(1, lines.size())));
    }

    public byte[] toBytes() {
        return ("HTTP/1.1 " + status + " " + phrase + "\r\n" + headers.format()).getBytes(ISO_8859_1);
    }

    private static String usualPhrase(int status) {
        return switch (status) {
            case 101 -> "Switching Protocols";
            case 200 -> "OK";
            case 400 -> "Bad Request";
            case 401 -> "Unauthorized";
            case 403 -> "Forbidden";
            case 404 -> "Not Found";
            case 405 -> "Method Not Allowed";
            case 408 -> "Request Timeout";
            case 426 -> "Upgrade Required";
            case 429 -> "Too Many Requests";
            case 431 -> "Request Header Fields Too Large";
            case 500 -> "Internal Server Error";
            case 503 -> "Service Unavailable";
            default -> "";
        };
    }
}
