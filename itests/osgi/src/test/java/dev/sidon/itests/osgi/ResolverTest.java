package dev.sidon.itests.osgi;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.osgi.Processor;
import aQute.bnd.osgi.repository.ResourcesRepository;
import aQute.bnd.osgi.resource.ResourceBuilder;
import aQute.bnd.osgi.resource.ResourceUtils;
import biz.aQute.resolve.BndResolver;
import biz.aQute.resolve.ResolveProcess;
import biz.aQute.resolve.ResolverLogger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResolverTest {
    @Test
    void anAnnotatedComponentMakesBndsResolverPullInAllThatAServerNeeds(@TempDir Path folder) throws Exception {
        List<String> decoys =
                List.of("jakarta.websocket-client-api", "jakarta.websocket-api", "sidon-transport-memory");
        List<Path> jars = new ArrayList<>();
        Stream.of(decoys, Osgi.everything(), List.of("org.apache.felix.framework"))
                .flatMap(List::stream)
                .map(Fixtures::jar)
                .forEach(jars::add);
        jars.add(Files.write(
                folder.resolve("components.jar"), Fixtures.bundle("components").readAllBytes()));
        ResourcesRepository repository = new ResourcesRepository();
        for (Path jar : jars) {
            repository.add(ResourceBuilder.parse(jar.toFile(), jar.toUri()));
        }

        try (Processor bndrun = new Processor();
                ResolverLogger log = new ResolverLogger()) {
            bndrun.addBasicPlugin(repository);
            bndrun.setProperty("-runfw", "org.apache.felix.framework");
            bndrun.setProperty("-runee", "JavaSE-17");
            bndrun.setProperty("-resolve.effective", "active");
            bndrun.setProperty("-runrequires", "osgi.identity;filter:='(osgi.identity=components)'");
            assertThat(new ResolveProcess()
                            .resolveRequired(bndrun, null, bndrun, new BndResolver(log), List.of(), log)
                            .keySet())
                    .map(ResourceUtils::getIdentity)
                    .contains(
                            "dev.sidon.api",
                            "dev.sidon.whiteboard",
                            "dev.sidon.server",
                            "dev.sidon.transport.jdk",
                            "org.apache.felix.scr",
                            Osgi.CONFIG_ADMIN);
        }
    }
}
