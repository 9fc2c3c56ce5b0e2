<configuration>
  <!-- Standard output is kept for results. -->
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>umwelt: %msg%n%nopex</pattern>
    </encoder>
  </appender>

  <!-- Umwelt says in its own words when a node comes or goes. -Dumwelt.akka.log=WARN shows Akka's. -->
  <logger name="akka" level="${umwelt.akka.log:-OFF}"/>

  <root level="WARN">
    <appender-ref ref="console"/>
  </root>
</configuration>
