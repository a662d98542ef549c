<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.scatterloc</groupId>
    <artifactId>scatterloc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>scatterloc-tools</artifactId>
  <description>What works offline and writes reports: inspection and evaluation</description>

  <dependencies>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-model</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-dsp</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-localization</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
    </dependency>
  </dependencies>
</project>
