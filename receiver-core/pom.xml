<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.scatterloc</groupId>
    <artifactId>scatterloc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>scatterloc-receiver-core</artifactId>
  <description>Sources, pipeline stages, and the service around them</description>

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
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-outputs</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scatterloc</groupId>
      <artifactId>scatterloc-usrp-driver</artifactId>
    </dependency>
    <dependency>
      <groupId>com.lmax</groupId>
      <artifactId>disruptor</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <!-- Where the driver's tests build the fake radio, so that it is compiled once. -->
            <UHD_MODULE_PATH>${project.basedir}/../usrp-driver/target/uhd-modules</UHD_MODULE_PATH>
            <UHD_LOG_CONSOLE_LEVEL>error</UHD_LOG_CONSOLE_LEVEL>
          </environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <!-- The commands' tests share this module's fixtures. The jar must exist even when tests are skipped. -->
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
