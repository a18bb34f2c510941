package dev.sidon.statistics;

import dev.sidon.endpoint.MessageKind;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Sizes for each flow and kind. Each flow has one writer at a time, so counting takes no lock and no atomic
 * instruction. Any thread may read.
 */
final class Tally {
    private static final int COUNT = 0;
    private static final int BYTES = 1;
    private static final int LEAST = 2;
    private static final int GREATEST = 3;
    private static final int FIGURES = 4;
    private static final int KINDS = MessageKind.values().length;

    private final AtomicLongArray cells = new AtomicLongArray(Flow.values().length * KINDS * FIGURES);

    void add(Flow flow, MessageKind kind, long size) {
        int at = offset(flow, kind);
        long count = cells.getPlain(at + COUNT);
        if (count == 0 || size < cells.getPlain(at + LEAST)) {
            cells.setPlain(at + LEAST, size);
        }
        if (size > cells.getPlain(at + GREATEST)) {
            cells.setPlain(at + GREATEST, size);
        }
        cells.setPlain(at + BYTES, cells.getPlain(at + BYTES) + size);
        cells.setRelease(at + COUNT, count + 1);
    }

    void addAll(Tally other) {
        for (Flow flow : Flow.values()) {
            for (MessageKind kind : MessageKind.values()) {
                Sizes sum = sizes(flow, kind).plus(other.sizes(flow, kind));
                int at = offset(flow, kind);
                cells.set(at + BYTES, sum.bytes());
                cells.set(at + LEAST, sum.least());
                cells.set(at + GREATEST, sum.greatest());
                cells.set(at + COUNT, sum.count());
            }
        }
    }

    Sizes sizes(Flow flow, MessageKind kind) {
        int at = offset(flow, kind);
        return new Sizes(cells.get(at + COUNT), cells.get(at + BYTES), cells.get(at + LEAST), cells.get(at + GREATEST));
    }

    @SuppressWarnings("EnumOrdinal") // any distinct cells will do
    private static int offset(Flow flow, MessageKind kind) {
        return (flow.ordinal() * KINDS + kind.ordinal()) * FIGURES;
    }
}
