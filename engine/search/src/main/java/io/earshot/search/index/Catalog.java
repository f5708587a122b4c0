package io.earshot.search.index;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The catalog as one call of the writer sees it: each page is read once and written once. */
final class Catalog {
  private final IndexStore store;
  private final Map<Long, CatalogPage> pages = new HashMap<>();
  private final Set<Long> changed = new HashSet<>();

  Catalog(IndexStore store) {
    this.store = store;
  }

  boolean lists(long segment) {
    return page(CatalogPage.numberOf(segment)).place(segment) != null;
  }

  /** The segment's page, which {@link #write} will store. */
  CatalogPage change(long segment) {
    changed.add(CatalogPage.numberOf(segment));
    return page(CatalogPage.numberOf(segment));
  }

  void write() {
    changed.forEach(number -> page(number).write(store, number));
  }

  private CatalogPage page(long number) {
    return pages.computeIfAbsent(number, n -> CatalogPage.decode(store.get(Keys.catalog(n))));
  }
}
