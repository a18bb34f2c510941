package dev.sidon.jmx;

/** Whole messages and their uncompressed sizes in bytes. The rate is the mean since counting began. */
public record MessageStatistics(long count, double perSecond, long leastSize, double meanSize, long greatestSize) {}
