package dev.sidon.itests.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes keys and certificates in a folder, as users do. */
public record OpenSsl(Path folder) {
    public static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";

    /** Makes ca, and from it server (for localhost) and client, each as a .pem and a .key. */
    public static OpenSsl withAuthority(Path folder) throws IOException, InterruptedException {
        OpenSsl openSsl = new OpenSsl(folder);
        openSsl.run("req -x509 -nodes -subj /CN=ca -keyout ca.key -out ca.pem -newkey " + EC);
        openSsl.issue("server", EC);
        openSsl.issue("client", EC);
        return openSsl;
    }

    public void issue(String name, String keyKind) throws IOException, InterruptedException {
        run("req -x509 -nodes -CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost"
                + " -addext basicConstraints=CA:FALSE -subj /CN=" + name
                + " -keyout " + name + ".key -out " + name + ".pem -newkey " + keyKind);
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public String run(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(arguments.split(" ", -1)));
        command.add(0, Programs.require("openssl").toString());
        return RunningProgram.run(new ProcessBuilder(command).directory(folder.toFile()));
    }
}
