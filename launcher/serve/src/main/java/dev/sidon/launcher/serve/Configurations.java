package dev.sidon.launcher.serve;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Writes to Config Admin: the server's settings, and the files {@code PID.cfg} and {@code FACTORY~NAME.cfg}. */
final class Configurations {
    private static final String SERVER_PID = "dev.sidon.server";
    private static final String ANY_BUNDLE = "?";
    private static final System.Logger LOG = System.getLogger(Configurations.class.getName());

    private final ConfigurationAdmin admin;

    Configurations(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    void configureServer(List<Assignment> settings) throws IOException {
        write(SERVER_PID, settings);
    }

    /** Applies a file that came, changed or went. A bad file changes nothing. */
    void follow(Path file) {
        String name = file.getFileName().toString();
        String pid = name.substring(0, name.lastIndexOf('.'));
        try {
            if (pid.equals(SERVER_PID)) {
                if (Files.exists(file)) {
                    throw new UsageException("this server is set on the command line; name the file with --config");
                }
            } else if (Files.exists(file)) {
                write(pid, SettingsFile.read(file));
                LOG.log(INFO, "Configured " + pid);
            } else {
                configuration(pid).delete();
                LOG.log(INFO, "Removed the configuration " + pid);
            }
        } catch (UsageException | IOException | IllegalArgumentException e) {
            LOG.log(ERROR, "Ignoring " + name + ": " + e.getMessage());
        }
    }

    private void write(String pid, List<Assignment> assignments) throws IOException {
        Map<String, Object> values = new LinkedHashMap<>();
        assignments.forEach(each -> values.put(each.key(), each.value()));
        configuration(pid).updateIfDifferent(FrameworkUtil.asDictionary(values));
    }

    private Configuration configuration(String pid) throws IOException {
        int tilde = pid.indexOf('~');
        return tilde < 0
                ? admin.getConfiguration(pid, ANY_BUNDLE)
                : admin.getFactoryConfiguration(pid.substring(0, tilde), pid.substring(tilde + 1), ANY_BUNDLE);
    }
}
