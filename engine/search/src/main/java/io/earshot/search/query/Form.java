package io.earshot.search.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Items in a row, such as the words of a spoken number, and how likely that row is. */
record Form<T>(List<T> items, double weight) {
  private static final int MOST = 8;

  /** Words with spaces between them. */
  static Form<String> of(String words, double weight) {
    return new Form<>(words.isEmpty() ? List.of() : List.of(words.split(" ")), weight);
  }

  /** The choice that has only the empty row. */
  static <T> List<Form<T>> nothing() {
    return List.of(new Form<>(List.of(), 1));
  }

  /** The likeliest rows that take one form of each choice in turn. */
  static <T> List<Form<T>> join(List<Form<T>> first, List<Form<T>> second) {
    List<Form<T>> joined = new ArrayList<>();
    for (Form<T> head : first) {
      for (Form<T> tail : second) {
        List<T> items = new ArrayList<>(head.items);
        items.addAll(tail.items);
        joined.add(new Form<>(items, head.weight * tail.weight));
      }
    }
    return likeliest(joined);
  }

  /** The few likeliest of the forms that differ, best first. */
  static <T> List<Form<T>> likeliest(List<Form<T>> forms) {
    List<Form<T>> sorted = new ArrayList<>(forms);
    sorted.sort(Comparator.comparingDouble(form -> -form.weight));
    List<Form<T>> kept = new ArrayList<>();
    for (Form<T> form : sorted) {
      if (kept.size() < MOST && kept.stream().noneMatch(other -> other.items.equals(form.items))) {
        kept.add(form);
      }
    }
    return kept;
  }

  Form<T> scaled(double factor) {
    return new Form<>(items, weight * factor);
  }
}
