<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate-language</artifactId>
  <description>Reads the model language into tapes.</description>

  <properties>
    <!-- This module has no public types. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-core</artifactId>
    </dependency>
  </dependencies>
</project>
