<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate-core</artifactId>
  <description>The public types that all modules share, and models and tables as plain data.</description>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-tape</artifactId>
    </dependency>
  </dependencies>
</project>
