<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.costate</groupId>
    <artifactId>costate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>costate</artifactId>
  <description>The one dependency that brings the whole library. It has no classes of its own.</description>

  <dependencies>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-symbolic</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-data</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-interval</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-thermal</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-exchange</artifactId>
    </dependency>
    <dependency>
      <groupId>org.costate</groupId>
      <artifactId>costate-results</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>..</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
          <include>NOTICE</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
