<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate-interval</artifactId>
  <description>Guaranteed sets of parameters and states.</description>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-symbolic</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-data</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
