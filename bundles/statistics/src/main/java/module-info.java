import org.jspecify.annotations.NullMarked;

/** The counting that JMX, Micrometer and the console share. It is no API. */
@NullMarked
@SuppressWarnings("module") // the friends are built later
module dev.sidon.statistics {
    requires static org.jspecify;
    requires transitive dev.sidon.server;

    exports dev.sidon.statistics to
            dev.sidon.jmx,
            dev.sidon.micrometer,
            dev.sidon.console;
}
