<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.scatterloc</groupId>
    <artifactId>scatterloc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>scatterloc-benchmarks</artifactId>
  <description>Benchmarks of accuracy and speed, and the comparison with peers</description>

  <properties>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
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
      <artifactId>scatterloc-outputs</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-usrp-driver</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-fusion</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- An ordinary build only compiles the sources. bin/benchmark adds JMH's generated harness, in a folder of its own. -->
    <profile>
      <id>jmh</id>
      <build>
        <directory>${project.basedir}/target/jmh</directory>
        <finalName>benchmarks</finalName>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <phase>prepare-package</phase>
                <goals>
                  <goal>copy-dependencies</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <outputDirectory>${project.build.directory}/lib</outputDirectory>
                  <silent>true</silent>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
