package io.earshot.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;

/** Each file under released/ is a union of all the schemas of one release, and never changes. */
class ReleasedSchemasTest {
  /** The records that users' own programs read. */
  private static final Set<String> READ_BY_USERS =
      Set.of("AudioChunk", "TranscriptRecord", "Alert", "DeadLetter");

  @Test
  void todaysSchemasAndTheReleasedOnesReadEachOther() throws Exception {
    File[] releases = Path.of(getClass().getResource("/released").toURI()).toFile().listFiles();
    assertThat(releases).isNotEmpty();
    for (File release : releases) {
      for (Schema old : new Schema.Parser().parse(release).getTypes()) {
        var now =
            (Schema) Class.forName(old.getFullName()).getMethod("getClassSchema").invoke(null);
        assertReads(now, old);
        if (READ_BY_USERS.contains(old.getName())) {
          assertReads(old, now);
        }
      }
    }
  }

  private static void assertReads(Schema reader, Schema writer) {
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities())
        .as(reader.getName())
        .isEmpty();
  }
}
