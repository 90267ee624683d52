<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-backend-6502</artifactId>
  <description>The 6502 and the Commodore 64</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-codegen</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
  </dependencies>
</project>
