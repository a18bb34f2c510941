<?xml version="1.0" encoding="UTF-8"?>
<features name="sidon-${project.version}" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">
  <!-- Karaf installs every feature of a .kar that is not marked "manual". -->
  <feature name="sidon" version="${project.version}" install="auto"
           description="A WebSocket server for the endpoints of all bundles">
    <feature version="${project.version}">sidon-server</feature>
    <bundle>mvn:dev.sidon/sidon-whiteboard/${project.version}</bundle>
  </feature>

  <feature name="sidon-client" version="${project.version}" install="manual"
           description="The Jakarta WebSocket API and Sidon's client">
    <feature>scr</feature>
    <bundle>mvn:dev.sidon/sidon-api/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-framing/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-transport/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-extensions/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-transport-jdk/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-endpoint/${project.version}</bundle>
    <bundle>mvn:dev.sidon/sidon-client/${project.version}</bundle>
  </feature>

  <feature name="sidon-server" version="${project.version}" install="manual"
           description="Sidon's server as a library, which opens no port by itself">
    <feature version="${project.version}">sidon-client</feature>
    <bundle>mvn:dev.sidon/sidon-server/${project.version}</bundle>
  </feature>

  <feature name="sidon-shell" version="${project.version}" install="manual"
           description="Commands that show servers, endpoints, failures and sessions">
    <feature version="${project.version}">sidon</feature>
    <bundle>mvn:dev.sidon/sidon-shell/${project.version}</bundle>
  </feature>

  <feature name="sidon-transport-memory" version="${project.version}" install="manual"
           description="Connections with no sockets, for tests">
    <feature version="${project.version}">sidon-client</feature>
    <bundle>mvn:dev.sidon/sidon-transport-memory/${project.version}</bundle>
  </feature>

  <feature name="sidon-transport-servlet" version="${project.version}" install="manual"
           description="Sidon on a Servlet 6 container, which you install yourself">
    <feature version="${project.version}">sidon-server</feature>
    <bundle dependency="true">mvn:jakarta.servlet/jakarta.servlet-api/6.0.0</bundle>
    <bundle>mvn:dev.sidon/sidon-transport-servlet/${project.version}</bundle>
  </feature>

  <feature name="sidon-cdi" version="${project.version}" install="manual"
           description="Endpoint instances from a CDI container, which you install yourself">
    <feature version="${project.version}">sidon-client</feature>
    <bundle dependency="true">mvn:jakarta.annotation/jakarta.annotation-api/3.0.0</bundle>
    <bundle dependency="true">mvn:jakarta.el/jakarta.el-api/6.0.0</bundle>
    <bundle dependency="true">mvn:jakarta.inject/jakarta.inject-api/2.0.1</bundle>
    <bundle dependency="true">mvn:jakarta.interceptor/jakarta.interceptor-api/2.2.0</bundle>
    <bundle dependency="true">mvn:jakarta.enterprise/jakarta.enterprise.lang-model/4.1.0</bundle>
    <bundle dependency="true">mvn:jakarta.enterprise/jakarta.enterprise.cdi-api/4.1.0</bundle>
    <bundle>mvn:dev.sidon/sidon-cdi/${project.version}</bundle>
  </feature>
</features>
