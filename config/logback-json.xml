<?xml version="1.0" encoding="UTF-8"?>
<!--
  The log as one JSON object a line, on standard error and in ten files of 10 MB. Select it with
  SCATTERLOC_OPTS=-Dlogback.configurationFile=/path/to/logback-json.xml
-->
<configuration>
  <!-- systemd sets LOGS_DIRECTORY from a unit's LogsDirectory. -->
  <variable name="FOLDER" value="${SCATTERLOC_LOG_DIR:-${LOGS_DIRECTORY:-logs}}"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.classic.encoder.JsonEncoder">
      <withFormattedMessage>true</withFormattedMessage>
      <withMessage>false</withMessage>
      <withArguments>false</withArguments>
      <withContext>false</withContext>
      <withMDC>false</withMDC>
      <withNanoseconds>false</withNanoseconds>
      <withSequenceNumber>false</withSequenceNumber>
    </encoder>
  </appender>

  <!-- A fixed window, so that the cap holds across restarts and changes of the clock. -->
  <appender name="file" class="ch.qos.logback.core.rolling.RollingFileAppender">
    <file>${FOLDER}/scatterloc.log.json</file>
    <rollingPolicy class="ch.qos.logback.core.rolling.FixedWindowRollingPolicy">
      <fileNamePattern>${FOLDER}/scatterloc.%i.log.json</fileNamePattern>
      <minIndex>1</minIndex>
      <maxIndex>9</maxIndex>
    </rollingPolicy>
    <triggeringPolicy class="ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy">
      <maxFileSize>${SCATTERLOC_LOG_FILE_SIZE:-10MB}</maxFileSize>
      <!-- By default the size is looked at only once a minute, which a flood of lines would outrun. -->
      <checkIncrement>0 milliseconds</checkIncrement>
    </triggeringPolicy>
    <encoder class="ch.qos.logback.classic.encoder.JsonEncoder">
      <withFormattedMessage>true</withFormattedMessage>
      <withMessage>false</withMessage>
      <withArguments>false</withArguments>
      <withContext>false</withContext>
      <withMDC>false</withMDC>
      <withNanoseconds>false</withNanoseconds>
      <withSequenceNumber>false</withSequenceNumber>
    </encoder>
  </appender>

  <!-- Each destination has a queue of 4096 lines that never blocks, and counts what it drops. -->
  <appender name="stderr-queue" class="io.scatterloc.receiver.monitor.LogQueue">
    <appender-ref ref="stderr"/>
  </appender>
  <appender name="file-queue" class="io.scatterloc.receiver.monitor.LogQueue">
    <appender-ref ref="file"/>
  </appender>

  <!-- Jetty warns of every malformed request, with which a client could fill the log. -->
  <logger name="org.eclipse.jetty" level="ERROR"/>

  <root level="INFO">
    <appender-ref ref="stderr-queue"/>
    <appender-ref ref="file-queue"/>
  </root>
</configuration>
