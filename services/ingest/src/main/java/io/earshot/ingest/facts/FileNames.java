package io.earshot.ingest.facts;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Finds the files that a spreadsheet's cell may mean. Letter case, the kind of slash and the
 * extension do not count, nor do the folders unless several files have the name.
 */
final class FileNames {
  private final Map<String, List<String>> byStem = new HashMap<>();

  FileNames(Collection<String> paths) {
    for (String path : paths) {
      byStem.computeIfAbsent(stem(partsOf(path).get(0)), unseen -> new ArrayList<>()).add(path);
    }
  }

  /** The paths that fit best: more than one if the cell does not tell them apart. */
  List<String> find(String cell) {
    List<String> parts = partsOf(cell);
    List<String> best = new ArrayList<>();
    int most = 0;
    for (String stem : new LinkedHashSet<>(List.of(parts.get(0), stem(parts.get(0))))) {
      for (String path : byStem.getOrDefault(stem, List.of())) {
        int fit = fit(parts, partsOf(path)) * 2 + (path.endsWith(cell) ? 1 : 0);
        if (fit > most) {
          best.clear();
          most = fit;
        }
        if (fit == most) {
          best.add(path);
        }
      }
    }
    return best;
  }

  /** How many of the cell's last folders the path has too. */
  int sharedFolders(String cell, String path) {
    return sharedFolders(partsOf(cell), partsOf(path));
  }

  private static int fit(List<String> cell, List<String> path) {
    return 2 * sharedFolders(cell, path) + (cell.get(0).equals(path.get(0)) ? 2 : 1);
  }

  private static int sharedFolders(List<String> cell, List<String> path) {
    int count = 1;
    while (count < Math.min(cell.size(), path.size()) && cell.get(count).equals(path.get(count))) {
      count++;
    }
    return count - 1;
  }

  /** The name, and then its folders from the nearest on. */
  private static List<String> partsOf(String path) {
    String plain = Normalizer.normalize(path, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    List<String> parts = Arrays.asList(plain.split("[/\\\\]", -1));
    Collections.reverse(parts);
    return parts;
  }

  /** An extension has a letter, so the end of 1740821400.123 is none. */
  private static String stem(String name) {
    return name.replaceFirst("\\.(?=\\d*[a-z])[a-z0-9]{1,6}$", "");
  }
}
