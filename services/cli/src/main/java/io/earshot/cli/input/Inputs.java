package io.earshot.cli.input;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.audio.source.Headerless;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.Download;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns arguments into inputs: walks folders, takes each file once however it is reached, and
 * reports what cannot be used without stopping.
 */
public final class Inputs {
  private static final Pattern URL = Pattern.compile("(?i)[a-z][a-z0-9+.-]+://.*");

  /** The content decides what is audio. The name only decides whether a failure is reported. */
  private static final Pattern MEDIA_NAME =
      Pattern.compile(
          "(?is).*\\.(wave?|w64|aif[fc]?|au|caf|sph|flac|wv|ape|mp[234]|m4[abv]|aac|e?ac3|amr|awb"
              + "|3gp|og[agv]|opus|mov|mk[av]|web[am]|avi|wm[av]|flv|mpe?g|mxf|m2?ts)");

  private static final int MAX_KINDS_SHOWN = 8;

  /** Which kinds of file are wanted. */
  public enum Kind {
    AUDIO,
    TRANSCRIPTS,
    /** Audio, and transcripts that are named directly and not through a folder. */
    EITHER
  }

  private final Kind kind;
  private final Terminal terminal;
  private final List<Input> found = new ArrayList<>();
  private final Set<Path> seen = new HashSet<>();
  private int metAgain;
  private boolean passedTranscript;

  /** The files of the present argument that were left out, counted by kind. */
  private final Map<String, Integer> leftOut = new TreeMap<>();

  private Inputs(Kind kind, Terminal terminal) {
    this.kind = kind;
    this.terminal = terminal;
  }

  public static List<Input> find(List<String> arguments, Terminal terminal) {
    return find(arguments, Kind.EITHER, terminal);
  }

  public static List<Input> find(List<String> arguments, Kind kind, Terminal terminal) {
    var inputs = new Inputs(kind, terminal);
    arguments.stream().distinct().forEach(inputs::addArgument);
    terminal.clearStatus();
    TranscriptFiles.warnOfSameNames(inputs.found, terminal);
    return inputs.found;
  }

  /** Opens a file to see that it holds sound, and returns its likely length or 0. */
  static double probeSeconds(Path file, String name) throws IOException {
    try (AudioReader reader = AudioReader.open(file, Headerless.of(name), ChannelMode.MIX)) {
      return reader.estimatedSeconds().orElse(0);
    }
  }

  private void addArgument(String argument) {
    if (argument.equals("-")) {
      found.add(new Input.Standard(terminal.in()));
    } else if (URL.matcher(argument).matches()) {
      addUrl(argument);
    } else if (argument.isEmpty()) {
      terminal.error("a path is empty; name a file or a folder");
    } else {
      int before = found.size() + metAgain;
      leftOut.clear();
      add(Path.of(argument), true);
      if (found.size() + metAgain == before && !terminal.sawError()) {
        terminal.error(argument + ": " + nothingFound());
      } else if (!leftOut.isEmpty()) {
        terminal.note(argument + ": left out " + leftOutByKind());
      }
    }
  }

  private String leftOutByKind() {
    List<Map.Entry<String, Integer>> kinds = new ArrayList<>(leftOut.entrySet());
    kinds.sort(Map.Entry.<String, Integer>comparingByValue().reversed());
    int others = kinds.stream().skip(MAX_KINDS_SHOWN).mapToInt(Map.Entry::getValue).sum();
    return kinds.stream()
            .limit(MAX_KINDS_SHOWN)
            .map(each -> each.getValue() + " " + each.getKey())
            .collect(Collectors.joining(", "))
        + (others > 0 ? " and " + others + " of other kinds" : "");
  }

  private void leaveOut(Path path) {
    String name = path.getFileName().toString().toLowerCase(Locale.ROOT);
    int dot = name.lastIndexOf('.');
    leftOut.merge(
        name.startsWith(".") ? "hidden" : dot < 0 ? "without an extension" : name.substring(dot),
        1,
        Integer::sum);
  }

  private String nothingFound() {
    String inFolder =
        " in this folder"
            + (leftOut.isEmpty() ? "" : ", only " + leftOutByKind())
            + "; check the path";
    if (kind == Kind.TRANSCRIPTS) {
      return "there is no transcript" + inFolder;
    }
    return "there is no audio"
        + inFolder
        + (passedTranscript ? ", or take its transcripts with 'earshot ingest --transcripts'" : "");
  }

  private void addUrl(String argument) {
    try {
      var address = new URI(argument.replace(" ", "%20"));
      if (Download.isWebAddress(address)) {
        found.add(new Input.Url(address));
      } else {
        terminal.error("a URL must start with http:// or https:// and name a host");
      }
    } catch (URISyntaxException e) {
      terminal.error("a URL is malformed (" + e.getReason() + "); percent-encode it");
    }
  }

  private void add(Path path, boolean isNamed) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isOther()) {
        if (isNamed) {
          found.add(new Input.Pipe(path));
        } else {
          leaveOut(path);
        }
      } else if (seen.contains(path.toRealPath())) {
        metAgain++;
      } else if (attributes.isDirectory()) {
        addFolder(path);
      } else if (kind != Kind.TRANSCRIPTS) {
        addAudio(path, isNamed);
      } else if (isNamed || TranscriptFiles.isChosenInFolder(path)) {
        addFile(new Input.TranscriptFile(path, path.toRealPath()), path);
      } else {
        leaveOut(path);
      }
    } catch (IOException e) {
      boolean isNoLoss = e instanceof UnreadableAudioException || Files.notExists(path);
      if (isNamed || !isNoLoss || MEDIA_NAME.matcher(path.toString()).matches()) {
        terminal.error(Failures.describe(path.toString(), e));
      } else {
        leaveOut(path);
      }
    }
  }

  private void addAudio(Path path, boolean isNamed) throws IOException {
    try {
      addFile(new Input.File(path, path.toRealPath(), probeSeconds(path, path.toString())), path);
    } catch (UnreadableAudioException e) {
      boolean isTranscript = kind == Kind.EITHER && TranscriptFiles.hasName(path.toString());
      passedTranscript |= isTranscript;
      if (!isTranscript || !isNamed) {
        throw e;
      }
      addFile(new Input.TranscriptFile(path, path.toRealPath()), path);
    }
  }

  private void addFile(Input file, Path path) throws IOException {
    seen.add(path.toRealPath());
    found.add(file);
    terminal.showStatus("Found " + found.size() + " recordings");
  }

  private void addFolder(Path folder) throws IOException {
    seen.add(folder.toRealPath());
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    for (Path entry : entries) {
      if (entry.getFileName().toString().startsWith(".")) {
        leaveOut(entry);
      } else {
        add(entry, false);
      }
    }
  }
}
