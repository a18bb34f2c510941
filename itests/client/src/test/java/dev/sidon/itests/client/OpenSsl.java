package dev.sidon.itests.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sidon.itests.support.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes keys and certificates in a folder, as users do. */
record OpenSsl(Path folder) {
    static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";

    /** Makes ca, and from it server (for localhost) and client, each as a .pem and a .key. */
    static OpenSsl withAuthority(Path folder) throws IOException, InterruptedException {
        OpenSsl openSsl = new OpenSsl(folder);
        openSsl.run("req -x509 -nodes -subj /CN=ca -keyout ca.key -out ca.pem -newkey " + EC);
        openSsl.issue("server", EC);
        openSsl.issue("client", EC);
        return openSsl;
    }

    void issue(String name, String keyKind) throws IOException, InterruptedException {
        run("req -x509 -nodes -CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost"
                + " -addext basicConstraints=CA:FALSE -subj /CN=" + name
                + " -keyout " + name + ".key -out " + name + ".pem -newkey " + keyKind);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    String run(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(arguments.split(" ", -1)));
        command.add(0, Programs.require("openssl").toString());
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
