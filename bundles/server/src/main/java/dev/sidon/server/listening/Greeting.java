package dev.sidon.server.listening;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sidon.endpoint.Settings;
import dev.sidon.endpoint.engine.SessionGroup;
import dev.sidon.framing.http.BadHandshake;
import dev.sidon.framing.http.HeadReader;
import dev.sidon.framing.http.Headers;
import dev.sidon.framing.http.OpeningHandshake;
import dev.sidon.framing.http.RequestHead;
import dev.sidon.framing.http.RequestTarget;
import dev.sidon.framing.http.ResponseHead;
import dev.sidon.server.Page;
import dev.sidon.server.ServerSettings;
import dev.sidon.server.Upgrade;
import dev.sidon.server.deploy.LiveEndpoint;
import dev.sidon.server.handshake.Admission;
import dev.sidon.server.handshake.ParsedRequest;
import dev.sidon.server.routing.Router.Match;
import dev.sidon.transport.Pipe;
import dev.sidon.transport.Receiver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Reads the request on a new pipe, and turns the pipe into a session or refuses it. */
final class Greeting implements Receiver {
    private final Lobby lobby;
    private final Pipe pipe;
    private final Settings settings;
    private final HeadReader reader;
    private final AtomicBoolean requestEnded = new AtomicBoolean();
    private volatile @Nullable Future<?> deadline;
    private volatile @Nullable SessionGroup asked;

    Greeting(Lobby lobby, Pipe pipe, Settings settings) {
        this.lobby = lobby;
        this.pipe = pipe;
        this.settings = settings;
        this.reader = new HeadReader(settings.get(ServerSettings.MAX_HANDSHAKE_SIZE));
    }

    void start() {
        setDeadline(settings.get(ServerSettings.HANDSHAKE_TIMEOUT), () -> {
            if (endRequest()) {
                refuse(lobby.reception.refuse(
                        new BadHandshake(408, "the request did not end within handshake.timeout")));
            }
        });
        pipe.start(this);
    }

    @Override
    public void onBytes(ByteBuffer bytes) {
        if (requestEnded.get()) {
            return;
        }
        ParsedRequest request;
        try {
            List<String> lines = reader.read(bytes);
            request = lines == null ? null : parse(lines);
        } catch (BadHandshake fault) {
            if (endRequest()) {
                refuse(lobby.reception.refuse(fault));
            }
            return;
        }
        if (request != null && endRequest()) {
            route(request, bytes);
        }
    }

    @Override
    public void onEnd() {
        pipe.finish();
    }

    @Override
    public void onClosed(@Nullable IOException failure) {
        requestEnded.set(true);
        cancelDeadline();
        lobby.leave(pipe);
    }

    @Override
    public void onStall() {
        SessionGroup group = asked;
        if (group != null) {
            group.markSlow();
        }
    }

    private ParsedRequest parse(List<String> lines) throws BadHandshake {
        RequestHead head = RequestHead.parse(lines);
        String host = OpeningHandshake.only(head.headers(), "Host");
        return new ParsedRequest(
                head,
                RequestTarget.parse(pipe.isSecure(), host, head.target()),
                pipe.remoteAddress(),
                pipe.peerCertificates());
    }

    /** Configurators and open methods may block, so they follow the same rule as messages. */
    private void route(ParsedRequest request, ByteBuffer early) {
        Match<LiveEndpoint> match = lobby.deployments.match(request.path()).orElse(null);
        SessionGroup group = match == null ? null : match.target().group();
        if (lobby.pages.mayAnswer(request)) {
            pipe.pause();
            lobby.engine
                    .workers()
                    .execute(() -> lobby.pages
                            .find(request)
                            .ifPresentOrElse(this::respond, () -> answer(request, match, ByteBuffer.allocate(0))));
        } else if (group == null || (pipe.toleratesBlocking() && !group.isSlow())) {
            asked = group;
            answer(request, match, early);
        } else {
            pipe.pause();
            ByteBuffer kept = ByteBuffer.allocate(early.remaining()).put(early).flip();
            group.runOnWorker(() -> answer(request, match, kept));
        }
    }

    private void answer(ParsedRequest request, @Nullable Match<LiveEndpoint> match, ByteBuffer early) {
        Upgrade upgrade = lobby.reception.answer(request, match);
        if (upgrade instanceof Admission admission) {
            lobby.leave(pipe);
            admission.respondAndOpen(pipe, early);
        } else {
            refuse((Upgrade.Refused) upgrade);
        }
    }

    private void refuse(Upgrade.Refused refusal) {
        Headers headers = Headers.of(refusal.headers()).set("Content-Type", "text/plain; charset=utf-8");
        respond(refusal.status(), headers, (refusal.reason() + "\n").getBytes(UTF_8));
    }

    private void respond(Page page) {
        respond(page.status(), Headers.of(page.headers()), page.body());
    }

    /** Keeps reading, as closing with unread input would reset the connection and lose the answer. */
    private void respond(int status, Headers headers, byte[] body) {
        headers.set("Connection", headers.first("Upgrade") != null ? "Upgrade, close" : "close")
                .set("Content-Length", String.valueOf(body.length))
                .set("X-Content-Type-Options", "nosniff");
        setDeadline(settings.get(ServerSettings.CLOSE_TIMEOUT), pipe::close);
        pipe.share(ResponseHead.of(status, headers).toBytes());
        pipe.share(body);
        pipe.finish();
        pipe.resume();
    }

    /** Returns true to the one caller who is to answer. */
    private boolean endRequest() {
        boolean first = !requestEnded.getAndSet(true);
        if (first) {
            cancelDeadline();
        }
        return first;
    }

    private void cancelDeadline() {
        Future<?> running = deadline;
        if (running != null) {
            running.cancel(false);
        }
    }

    private void setDeadline(Duration time, Runnable action) {
        deadline = lobby.engine.schedule(time, action);
    }
}
