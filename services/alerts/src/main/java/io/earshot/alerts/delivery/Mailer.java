package io.earshot.alerts.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.net.RemoteFault;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Sends e-mail through the operator's SMTP server. */
public final class Mailer {
  private static final String TIMEOUT_MILLIS = "30000";
  private static final int MAX_RECIPIENTS = 50;
  private static final Map<String, Integer> PORTS =
      Map.of("smtp", 587, "smtps", 465, "smtp+plain", 25);
  private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "[::1]");

  private final Properties settings = new Properties();
  private final InternetAddress from;
  private final @Nullable String user;
  private final @Nullable String password;

  /**
   * @param url {@code smtp://} asks for STARTTLS unless the host is this one, {@code smtps://} for
   *     TLS, and {@code smtp+plain://} for neither
   * @throws IllegalArgumentException if the URL or the sender's address is malformed
   */
  public Mailer(String url, String sender) {
    URI server = parse(url);
    String scheme = server.getScheme();
    String[] login = Objects.toString(server.getUserInfo(), "").split(":", 2);
    user = login[0].isEmpty() ? null : login[0];
    password = login.length == 2 ? login[1] : null;
    from = addresses(sender)[0];
    String startsTls =
        String.valueOf(scheme.equals("smtp") && !LOOPBACK.contains(server.getHost()));
    int port = server.getPort() < 0 ? Objects.requireNonNull(PORTS.get(scheme)) : server.getPort();
    settings.put("mail.from", from.getAddress());
    settings.put("mail.smtp.host", server.getHost());
    settings.put("mail.smtp.port", String.valueOf(port));
    settings.put("mail.smtp.auth", String.valueOf(user != null));
    settings.put("mail.smtp.ssl.enable", String.valueOf(scheme.equals("smtps")));
    settings.put("mail.smtp.ssl.checkserveridentity", "true");
    settings.put("mail.smtp.starttls.enable", startsTls);
    settings.put("mail.smtp.starttls.required", startsTls);
    List.of("connectiontimeout", "timeout", "writetimeout")
        .forEach(name -> settings.put("mail.smtp." + name, TIMEOUT_MILLIS));
  }

  /**
   * Reads addresses with commas or semicolons between them. Throws an {@link
   * IllegalArgumentException} for others.
   */
  public static InternetAddress[] addresses(String text) {
    String rule =
        "give 1 to %d e-mail addresses, such as ann@example.org".formatted(MAX_RECIPIENTS);
    try {
      InternetAddress[] all = InternetAddress.parse(text.replace(';', ','), true);
      if (all.length == 0
          || all.length > MAX_RECIPIENTS
          || text.chars().anyMatch(Character::isISOControl)
          || !Stream.of(all).allMatch(each -> each.getAddress().matches("[!-~]+@[!-~]+"))) {
        throw new IllegalArgumentException(rule);
      }
      for (InternetAddress each : all) {
        // Setting the name again encodes it for a header.
        each.setPersonal(each.getPersonal(), UTF_8.name());
      }
      return all;
    } catch (AddressException | IOException e) {
      throw new IllegalArgumentException(rule, e);
    }
  }

  void send(String recipients, OutgoingMessage message) throws IOException {
    try {
      var mail = new MimeMessage(Session.getInstance(settings));
      mail.setFrom(from);
      mail.setRecipients(Message.RecipientType.TO, addresses(recipients));
      mail.setSubject(message.subject().replaceAll("\\p{Cc}", " "), UTF_8.name());
      mail.setSentDate(new Date());
      mail.setHeader("Auto-Submitted", "auto-generated");
      mail.setContent(content(message));
      Transport.send(mail, user, password);
    } catch (MessagingException e) {
      throw fault(e);
    }
  }

  private static MimeMultipart content(OutgoingMessage message) throws MessagingException {
    var forms =
        new MimeMultipart(
            "alternative",
            part(message.text(), "plain"),
            part(Objects.requireNonNull(message.html()), "html"));
    OutgoingMessage.Attachment file = message.attachment();
    if (file == null) {
      return forms;
    }
    var body = new MimeBodyPart();
    body.setContent(forms);
    MimeBodyPart attached = part(file.html(), "html");
    attached.setDisposition(MimeBodyPart.ATTACHMENT);
    attached.setFileName(file.name());
    return new MimeMultipart(body, attached);
  }

  private static MimeBodyPart part(String text, String subtype) throws MessagingException {
    var part = new MimeBodyPart();
    part.setText(text, UTF_8.name(), subtype);
    return part;
  }

  private static RemoteFault fault(MessagingException failure) {
    Throwable cause = ExceptionUtils.getRootCause(failure);
    // An exception for a reply has the reply as its message.
    String reply = Objects.toString(cause.getMessage(), "");
    if (failure instanceof AuthenticationFailedException) {
      return new ReceiverFault(
          "the mail server refused the login; check the user and password in --smtp",
          reply,
          ReceiverFault.Outlook.TEMPORARY,
          null);
    } else if (!(cause instanceof MessagingException)) {
      return new RemoteFault("the mail server of --smtp failed: " + RemoteFault.describe(cause));
    }
    return new ReceiverFault(
        "the mail server did not take it",
        reply,
        reply.startsWith("55") ? ReceiverFault.Outlook.REJECTED : ReceiverFault.Outlook.TEMPORARY,
        null);
  }

  /** The error never quotes the URL, which may hold a password. */
  private static URI parse(String url) {
    String rule =
        "the mail server's URL must be like smtp://user:password@host:587, or begin with smtps:// or smtp+plain://; percent-encode the user and the password";
    try {
      var server = new URI(url.strip());
      if (server.getHost() == null || !PORTS.containsKey(String.valueOf(server.getScheme()))) {
        throw new IllegalArgumentException(rule);
      }
      return server;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(rule);
    }
  }
}
