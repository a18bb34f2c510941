package dev.sidon.transport.servlet;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.HandlesTypes;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.server.ServerApplicationConfig;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a web application its WebSocket container. A servlet container finds and runs it; an embedded one that scans
 * nothing is handed an instance, with the endpoint classes.
 */
@HandlesTypes({ServerEndpoint.class, Endpoint.class, ServerApplicationConfig.class})
public final class SidonInitializer implements ServletContainerInitializer {
    private static final String ATTRIBUTE = ServerContainer.class.getName();
    private static final String FILTER_NAME = "Sidon";

    public SidonInitializer() {}

    @Override
    public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) throws ServletException {
        Object present = context.getAttribute(ATTRIBUTE);
        if (present != null) {
            throw new ServletException("This application has a WebSocket container already, "
                    + present.getClass().getName() + "; turn off the servlet container's own WebSocket module");
        }
        try {
            WebApplication application =
                    WebApplication.start(context, new ScannedClasses(classes == null ? Set.of() : classes));
            context.setAttribute(ATTRIBUTE, application.server());
            context.addListener(application);
            context.addListener(application.logins());
            FilterRegistration.Dynamic filter = context.addFilter(FILTER_NAME, new HandshakeFilter(application));
            filter.setAsyncSupported(true);
            // After the filters of web.xml, which may authenticate.
            filter.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), true, "/*");
        } catch (DeploymentException e) {
            throw new ServletException(e.getMessage(), e);
        }
    }
}
