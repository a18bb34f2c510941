<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.sidon</groupId>
    <artifactId>sidon-itests</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>sidon-itests-ejb</artifactId>
  <name>Sidon enterprise bean tests</name>
  <description>Session beans as endpoints, on embedded OpenEJB.</description>

  <dependencies>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-cdi</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-server</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.tomee</groupId>
      <artifactId>openejb-core</artifactId>
      <version>10.1.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
