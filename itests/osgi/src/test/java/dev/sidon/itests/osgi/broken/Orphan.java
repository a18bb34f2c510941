package dev.sidon.itests.osgi.broken;

import dev.sidon.itests.osgi.plain.Echo;
import jakarta.websocket.server.ServerEndpoint;

/** Its superclass is not in its bundle. */
@ServerEndpoint("/orphan")
public class Orphan extends Echo {}
