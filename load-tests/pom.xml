<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.earshot</groupId>
    <artifactId>earshot</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>
  <artifactId>earshot-load-tests</artifactId>
  <description>Benchmarks</description>

  <properties>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
    <dependency>
      <groupId>io.earshot</groupId>
      <artifactId>earshot-training</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.earshot</groupId>
      <artifactId>earshot-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
