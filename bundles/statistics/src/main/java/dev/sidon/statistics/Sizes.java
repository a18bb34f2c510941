package dev.sidon.statistics;

/** Some messages. With none, every figure is 0. */
public record Sizes(long count, long bytes, long least, long greatest) {
    public static final Sizes NONE = new Sizes(0, 0, 0, 0);

    public Sizes plus(Sizes other) {
        if (count == 0 || other.count == 0) {
            return count == 0 ? other : this;
        }
        return new Sizes(
                count + other.count,
                bytes + other.bytes,
                Math.min(least, other.least),
                Math.max(greatest, other.greatest));
    }

    public double mean() {
        return count == 0 ? 0 : (double) bytes / count;
    }
}
