<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-compiler</artifactId>
  <description>The whole pipeline and the Java API</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-frontend</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-backend-tinygo</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-backend-6502</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-backend-avr</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-backend-armthumb</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
