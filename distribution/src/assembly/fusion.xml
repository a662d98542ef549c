<?xml version="1.0" encoding="UTF-8"?>
<!-- The add-on. It unpacks into the same folder as the main tarball. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>fusion</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>scatterloc-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>${checkout}/fusion/target/lib</directory>
      <outputDirectory>fusion</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>
</assembly>
