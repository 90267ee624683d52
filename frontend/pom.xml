<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-frontend</artifactId>
  <description>From source text to the IR</description>

  <dependencies>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-ir</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ual</groupId>
      <artifactId>ual-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
  </dependencies>
</project>
