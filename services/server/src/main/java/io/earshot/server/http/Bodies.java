package io.earshot.server.http;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.javalin.http.Context;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads JSON bodies strictly. A refusal never quotes a value, which may be a secret. */
public final class Bodies {
  private static final ObjectMapper STRICT =
      Json.MAPPER
          .copy()
          .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL));

  private Bodies() {}

  public static <T> T read(Context context, Class<T> type, String example) {
    return read(HttpService.body(context), type, example);
  }

  public static <T> T read(byte[] json, Class<T> type, String example) {
    String fault = "the body is not a JSON object";
    try {
      T body = STRICT.readValue(json, type);
      if (body != null) {
        return body;
      }
    } catch (UnrecognizedPropertyException e) {
      throw UnknownNames.problem(
          "field",
          e.getPropertyName(),
          e.getKnownPropertyIds().stream().map(String::valueOf).toList());
    } catch (JsonMappingException e) {
      if (e.getCause() instanceof StreamConstraintsException) {
        fault =
            "the body is nested over " + Json.MAX_DEPTH + " deep, or has a value that is too long";
      } else if (!e.getPath().isEmpty()) {
        fault =
            "the field "
                + e.getPath().get(0).getFieldName()
                + " is malformed or has the wrong type";
      }
    } catch (IOException e) {
      fault = "the body is not JSON, or has a field twice";
    }
    throw new Problem(400, fault + "; send one like " + example);
  }

  public static <T> T required(@Nullable T value, String field) {
    if (value == null) {
      throw new Problem(400, "the field " + field + " is missing");
    }
    return value;
  }

  public static void requireWithin(String field, @Nullable Number value, Number min, Number max) {
    if (value != null
        && !(value.doubleValue() >= min.doubleValue()
            && value.doubleValue() <= max.doubleValue())) {
      throw new Problem(400, "%s must be from %s to %s".formatted(field, min, max));
    }
  }
}
