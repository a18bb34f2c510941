package dev.sidon.itests.tck;

import java.io.File;
import org.apache.catalina.Container;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.startup.Constants;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.client.container.LifecycleException;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.HTTPContext;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.arquillian.core.spi.LoadableExtension;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;

/** Deploys the TCK's WARs to Tomcat on a free loopback port. Arquillian's own adapter listens on every address. */
public final class LoopbackTomcat implements DeployableContainer<LoopbackTomcat.NoSettings>, LoadableExtension {
    private static final String HOST = "127.0.0.1";
    private static final File HOME = new File("target/tomcat").getAbsoluteFile();

    private final Tomcat tomcat = new Tomcat();

    public static final class NoSettings implements ContainerConfiguration {
        @Override
        public void validate() {}
    }

    @Override
    public void register(ExtensionBuilder builder) {
        builder.service(DeployableContainer.class, LoopbackTomcat.class);
    }

    @Override
    public Class<NoSettings> getConfigurationClass() {
        return NoSettings.class;
    }

    @Override
    public ProtocolDescription getDefaultProtocol() {
        return new ProtocolDescription("Local");
    }

    @Override
    public void start() throws LifecycleException {
        tomcat.setBaseDir(HOME.getPath());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", HOST);
        tomcat.getHost();
        try {
            tomcat.start();
        } catch (org.apache.catalina.LifecycleException e) {
            throw new LifecycleException("Tomcat did not start", e);
        }
    }

    @Override
    public void stop() throws LifecycleException {
        try {
            tomcat.stop();
            tomcat.destroy();
        } catch (org.apache.catalina.LifecycleException e) {
            throw new LifecycleException("Tomcat did not stop", e);
        }
    }

    @Override
    public ProtocolMetaData deploy(Archive<?> archive) throws DeploymentException {
        File war = new File(HOME, archive.getName());
        archive.as(ZipExporter.class).exportTo(war, true);
        try {
            tomcat.getHost().addChild(contextOf(war, contextPath(archive)));
        } catch (IllegalStateException refused) {
            // The TCK expects the deployment of its invalid applications to return, and then finds them absent.
            if (!archive.getName().contains("negdep")) {
                throw new DeploymentException(archive.getName() + " did not start", refused);
            }
        }
        return new ProtocolMetaData()
                .addContext(new HTTPContext(HOST, tomcat.getConnector().getLocalPort()));
    }

    @Override
    public void undeploy(Archive<?> archive) {
        Container context = tomcat.getHost().findChild(contextPath(archive));
        if (context != null) {
            tomcat.getHost().removeChild(context);
        }
    }

    private static StandardContext contextOf(File war, String path) {
        StandardContext context = new StandardContext();
        context.setPath(path);
        context.setDocBase(war.getPath());
        context.setUnpackWAR(false);
        ContextConfig config = new ContextConfig();
        config.setDefaultWebXml(Constants.NoDefaultWebXml);
        context.addLifecycleListener(config);
        // The class path holds the whole TCK, whose endpoints would otherwise turn up in every WAR.
        ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
        Tomcat.addServlet(context, "default", new DefaultServlet()).addMapping("/");
        return context;
    }

    private static String contextPath(Archive<?> archive) {
        return "/" + archive.getName().replaceFirst("\\.war$", "");
    }
}
