<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose versions of test libraries would reach every user. -->
  <groupId>dev.sidon</groupId>
  <artifactId>sidon-bom</artifactId>
  <version>1.0.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Sidon BOM</name>
  <description>The versions of Sidon's bundles and of the Jakarta WebSocket API.</description>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-framing</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-transport</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-extensions</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-transport-jdk</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-transport-memory</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-endpoint</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-client</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-whiteboard</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-shell</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-transport-servlet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.sidon</groupId>
        <artifactId>sidon-cdi</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>jakarta.websocket</groupId>
        <artifactId>jakarta.websocket-client-api</artifactId>
        <version>2.2.0</version>
      </dependency>
      <dependency>
        <groupId>jakarta.websocket</groupId>
        <artifactId>jakarta.websocket-api</artifactId>
        <version>2.2.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <!-- So that "mvn spotless:check" finds the plugin in every module. -->
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
