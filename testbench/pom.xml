<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-testbench</artifactId>
  <description>What checks the compiler: differential runs, program generators and benchmarks</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-simulation</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-interpreter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
