<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-cli</artifactId>
  <description>The command line</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-testbench</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>
</project>
