<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>ual</groupId>
    <artifactId>ual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ual-runtime</artifactId>
  <description>The library, the collector and the board packages, in ual</description>
</project>
