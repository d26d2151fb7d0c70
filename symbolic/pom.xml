<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate-symbolic</artifactId>
  <description>Compiles a model from its text, and prints what is derived from it.</description>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-language</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-estimation</artifactId>
    </dependency>
  </dependencies>
</project>
