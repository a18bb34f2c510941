package dev.sidon.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What one node tells another.
 *
 * @param id pairs an answer with its question
 * @param words the subject first: a topic, a route or a session's id
 * @param message a {@link String} or a {@link ByteBuffer}
 */
record Note(Kind kind, long id, List<String> words, Object message) {
    /** The order is part of the format between nodes, so new kinds go last. */
    enum Kind {
        PUBLISH,
        BROADCAST,
        ANSWER,
        FAILURE,
        LIST,
        SEND,
        CLOSE,
        GET_PROPERTIES,
        SET_PROPERTY
    }

    static Note of(Kind kind, String... words) {
        return new Note(kind, 0, List.of(words), "");
    }

    static Note carrying(Kind kind, String subject, Object message) {
        return new Note(kind, 0, List.of(subject), message);
    }

    String subject() {
        return words.get(0);
    }

    Note numbered(long number) {
        return new Note(kind, number, words, message);
    }

    @SuppressWarnings("EnumOrdinal") // see Kind
    byte[] toBytes() {
        List<ByteBuffer> fields = new ArrayList<>(words.size() + 1);
        words.forEach(word -> fields.add(bytesOf(word)));
        fields.add(message instanceof ByteBuffer data ? data.duplicate() : bytesOf((String) message));
        int size = 2 + Long.BYTES + Integer.BYTES;
        for (ByteBuffer field : fields) {
            size = Math.addExact(size, Integer.BYTES + field.remaining());
        }
        ByteBuffer bytes = ByteBuffer.allocate(size);
        bytes.put((byte) kind.ordinal())
                .put((byte) (message instanceof String ? 1 : 0))
                .putLong(id)
                .putInt(words.size());
        fields.forEach(field -> bytes.putInt(field.remaining()).put(field));
        return bytes.array();
    }

    /** Throws a {@link RuntimeException} for bytes that are no note. */
    static Note read(ByteBuffer bytes) {
        Kind kind = Kind.values()[bytes.get()];
        boolean text = bytes.get() == 1;
        long id = bytes.getLong();
        List<String> words = new ArrayList<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            words.add(textOf(field(bytes)));
        }
        ByteBuffer message = field(bytes);
        return new Note(kind, id, words, text ? textOf(message) : message);
    }

    private static ByteBuffer field(ByteBuffer bytes) {
        int size = bytes.getInt();
        ByteBuffer field = bytes.slice(bytes.position(), size);
        bytes.position(bytes.position() + size);
        return field;
    }

    private static ByteBuffer bytesOf(String text) {
        return ByteBuffer.wrap(text.getBytes(UTF_8));
    }

    private static String textOf(ByteBuffer field) {
        return new String(field.array(), field.arrayOffset(), field.remaining(), UTF_8);
    }
}
