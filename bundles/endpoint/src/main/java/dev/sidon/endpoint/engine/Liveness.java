package dev.sidon.endpoint.engine;

/** How long a peer has been silent, and how long it has taken no bytes. The sweep's thread only. */
final class Liveness {
    enum Verdict {
        FINE,
        PING,
        SILENT,
        NOT_READING
    }

    private long silentMillis;
    private long blockedMillis = -1;
    private long sentBefore;

    Verdict check(long elapsedMillis, boolean heard, long backlog, long sent, Limits limits) {
        boolean progressed = sent != sentBefore;
        boolean wasBlocked = blockedMillis >= 0;
        sentBefore = sent;
        blockedMillis = backlog == 0 ? -1 : progressed || !wasBlocked ? 0 : blockedMillis + elapsedMillis;
        if (blockedMillis >= limits.writeTimeout().toMillis()) {
            return Verdict.NOT_READING;
        }
        // A peer that is working through a backlog is alive, though our ping has not reached it yet.
        long silentBefore = silentMillis;
        silentMillis = heard || (wasBlocked && progressed) ? 0 : silentMillis + elapsedMillis;
        long interval = limits.pingInterval().toMillis();
        if (interval == 0) {
            silentMillis = 0;
        } else if (silentMillis >= interval
                && (silentBefore < interval || silentBefore - elapsedMillis >= 2 * interval)) {
            silentMillis = interval; // also after the interval was shortened: every peer gets a ping and its time
            return Verdict.PING;
        }
        return interval > 0 && silentMillis >= 2 * interval ? Verdict.SILENT : Verdict.FINE;
    }
}
