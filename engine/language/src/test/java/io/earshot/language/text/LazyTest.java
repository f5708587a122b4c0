package io.earshot.language.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;

class LazyTest {
  private final Lazy<Object> lazy = new Lazy<>(Object::new);

  @Test
  void aReleasedValueThatIsInUseIsNotLoadedTwice() {
    Object used = lazy.get();
    lazy.release();
    System.gc();

    assertThat(lazy.get()).isSameAs(used);
  }

  @Test
  void onlyAReleasedValueIsCollected() {
    var first = new WeakReference<>(lazy.get());
    System.gc();
    assertThat(first.refersTo(null)).isFalse();

    lazy.release();
    System.gc();

    assertThat(first.refersTo(null)).isTrue();
    assertThat(lazy.get()).isNotNull();
  }
}
