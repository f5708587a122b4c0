package io.earshot.cli.ingest;

import io.earshot.cli.input.UploadFile;

/**
 * The recording that an upload is, or becomes.
 *
 * @param location where the file is, which is the id unless a file has moved
 * @param wasDeleted whether the file was deleted before it was moved here
 */
record Placement(UploadFile upload, String sha256, String id, String location, boolean wasDeleted) {
  Placement under(String other) {
    return new Placement(upload, sha256, other, location, wasDeleted);
  }

  Placement deleted() {
    return new Placement(upload, sha256, id, location, true);
  }
}
