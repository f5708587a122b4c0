package io.earshot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Runs commands in this process, with a home folder and an environment of their own. */
public final class Shell {
  public static final Path SAMPLES = Path.of(System.getProperty("earshot.root"), "samples");

  /** What a command did; {@code errors} leaves out progress, and the summaries of folders. */
  public record Result(int status, String out, List<String> errors, List<String> summaries) {
    public List<String> lines() {
      return out.lines().toList();
    }

    public Result succeeded() {
      assertThat(errors).isEmpty();
      assertThat(status).isZero();
      return this;
    }

    public void failedWith(String... words) {
      assertThat(errors).singleElement().asString().startsWith("earshot: ").contains(words);
      assertThat(status).isEqualTo(2);
    }
  }

  private final Map<String, String> environment = new HashMap<>();

  /** Its settings name the bundled model, which needs no download and is quick. */
  public Shell(Path home) {
    environment.put("HOME", home.toString());
    environment.put("EARSHOT_MODEL", "cmu-en-us");
  }

  /** With the presets' own models, as a new user has it. */
  public static Shell withoutModel(Path home) {
    var shell = new Shell(home);
    shell.environment.remove("EARSHOT_MODEL");
    return shell;
  }

  public Shell export(String name, Object value) {
    environment.put(name, value.toString());
    return this;
  }

  public Result run(Object... args) {
    return pipe(new byte[0], args);
  }

  public Result pipe(byte[] input, Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var terminal = new Terminal(new ByteArrayInputStream(input), out, err, environment, false);
    int status =
        Earshot.run(terminal, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    List<String> errors =
        err.toString(UTF_8)
            .lines()
            .filter(line -> !line.matches("earshot: [0-9:]+ of .*"))
            .toList();
    Predicate<String> isSummary = line -> line.contains(": left out ");
    return new Result(
        status,
        out.toString(UTF_8),
        errors.stream().filter(isSummary.negate()).toList(),
        errors.stream().filter(isSummary).toList());
  }
}
