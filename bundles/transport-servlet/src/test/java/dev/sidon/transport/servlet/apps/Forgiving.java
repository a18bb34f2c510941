package dev.sidon.transport.servlet.apps;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.server.ServerContainer;

/** Adds an invalid endpoint while the application starts, and carries on. */
@WebListener
public class Forgiving implements ServletContextListener {
    @Override
    public void contextInitialized(ServletContextEvent event) {
        try {
            ((ServerContainer) event.getServletContext().getAttribute(ServerContainer.class.getName()))
                    .addEndpoint(String.class);
        } catch (DeploymentException e) {
            event.getServletContext().log(e.getMessage());
        }
    }
}
