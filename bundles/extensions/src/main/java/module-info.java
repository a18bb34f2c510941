import org.jspecify.annotations.NullMarked;

/** permessage-deflate (RFC 7692). */
@NullMarked
module dev.sidon.extensions {
    requires static org.jspecify;
    requires transitive dev.sidon.framing;

    exports dev.sidon.extensions;
}
