package io.earshot.server.access;

import io.earshot.kafka.StartException;
import io.earshot.language.text.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts single values, in format 1: {@code sealed:1:} and, in Base64, a 12-byte nonce followed
 * by the output of AES-256-GCM. The key is the SHA-256 of its file's text, without the spaces
 * around it. The associated data is the value's place, as {@link Secrets} words it.
 */
public final class SecretsKey {
  private static final String SEALED = "sealed:1:";
  private static final int MIN_CHARACTERS = 32;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final SecretKeySpec key;

  SecretsKey(String text) {
    key = new SecretKeySpec(DigestUtils.sha256(text), "AES");
  }

  /** The key in a file, which is any random text. */
  public static SecretsKey read(Path file) {
    String fix = "; make one with 'openssl rand -hex 32', and give every process the same";
    try {
      String text = TextFiles.decode(Files.readAllBytes(file)).strip();
      if (text.length() < MIN_CHARACTERS) {
        throw new StartException(
            "the key in " + file + " has under " + MIN_CHARACTERS + " characters" + fix);
      }
      return new SecretsKey(text);
    } catch (IOException e) {
      throw new StartException("the key in " + file + " cannot be read" + fix, e);
    }
  }

  static boolean isSealed(@Nullable String value) {
    return value != null && value.startsWith(SEALED);
  }

  /** {@code place} says whose value it is, so that it opens nowhere else. */
  String seal(String value, String place) {
    byte[] nonce = new byte[NONCE_BYTES];
    RANDOM.nextBytes(nonce);
    try {
      byte[] secret =
          cipher(Cipher.ENCRYPT_MODE, nonce, place).doFinal(value.getBytes(StandardCharsets.UTF_8));
      return SEALED
          + Base64.getEncoder()
              .encodeToString(
                  ByteBuffer.allocate(NONCE_BYTES + secret.length).put(nonce).put(secret).array());
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every Java has AES-GCM", e);
    }
  }

  /** Empty if another key sealed it, or it was changed. */
  Optional<String> open(String sealed, String place) {
    try {
      byte[] bytes = Base64.getDecoder().decode(sealed.substring(SEALED.length()));
      byte[] value =
          cipher(Cipher.DECRYPT_MODE, bytes, place)
              .doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES);
      return Optional.of(new String(value, StandardCharsets.UTF_8));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private Cipher cipher(int mode, byte[] nonce, String place) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce, 0, NONCE_BYTES));
    cipher.updateAAD(place.getBytes(StandardCharsets.UTF_8));
    return cipher;
  }
}
