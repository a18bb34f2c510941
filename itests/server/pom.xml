<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.sidon</groupId>
    <artifactId>sidon-itests</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>sidon-itests-server</artifactId>
  <name>Sidon server tests</name>
  <description>TLS, HTTP/2, monitoring and Hazelcast, with the server embedded.</description>

  <dependencies>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-jmx</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-micrometer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-console</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-cluster-hazelcast</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-transport-netty</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.sidon</groupId>
      <artifactId>sidon-itests-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- TLS and HTTP/2 once more, on BoringSSL and, where the kernel allows it, io_uring. -->
      <id>native</id>
      <activation>
        <os>
          <name>Linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>native</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <reportNameSuffix>native</reportNameSuffix>
                  <includes>
                    <include>TlsTest</include>
                    <include>Http2Test</include>
                  </includes>
                  <additionalClasspathDependencies>
                    <additionalClasspathDependency>
                      <groupId>io.netty</groupId>
                      <artifactId>netty-tcnative-boringssl-static</artifactId>
                      <version>2.0.86.Final</version>
                      <classifier>linux-x86_64</classifier>
                    </additionalClasspathDependency>
                    <additionalClasspathDependency>
                      <groupId>io.netty</groupId>
                      <artifactId>netty-transport-native-io_uring</artifactId>
                      <version>${netty.version}</version>
                      <classifier>linux-x86_64</classifier>
                    </additionalClasspathDependency>
                  </additionalClasspathDependencies>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
