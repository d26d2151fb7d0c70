<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate-thermal</artifactId>
  <description>RC networks of buildings, and what engineers read from their fits.</description>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-symbolic</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-data</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
