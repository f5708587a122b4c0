package io.earshot.cli;

/** Something the user can put right. The message is shown as it is: one line of cause and fix. */
final class UserError extends RuntimeException {
  private static final long serialVersionUID = 1;

  UserError(String message) {
    super(message);
  }
}
