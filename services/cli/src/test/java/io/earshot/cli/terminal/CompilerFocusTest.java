package io.earshot.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class CompilerFocusTest {
  @Test
  void theJvmTakesTheDirectives() throws JMException {
    diagnose("compilerDirectivesClear");
    assertThat(diagnose("compilerDirectivesPrint")).doesNotContain("io/earshot/");

    CompilerFocus.apply();

    assertThat(diagnose("compilerDirectivesPrint")).contains("io/earshot/", "Exclude:true");
  }

  private static String diagnose(String command) throws JMException {
    var commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
    return (String)
        ManagementFactory.getPlatformMBeanServer().invoke(commands, command, null, null);
  }
}
