<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-simulation</artifactId>
  <description>What runs a finished binary: simulators, emulator drivers, the profiler and the flasher</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-compiler</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
