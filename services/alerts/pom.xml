<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.earshot</groupId>
    <artifactId>earshot</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>earshot-alerts</artifactId>
  <description>Watchlists, alerts and their delivery</description>

  <dependencies>
    <dependency>
      <groupId>io.earshot</groupId>
      <artifactId>earshot-query</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.earshot</groupId>
      <artifactId>earshot-net</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.angus</groupId>
      <artifactId>jakarta.mail</artifactId>
      <version>2.0.5</version>
    </dependency>
  </dependencies>
</project>
