package io.earshot.server.testing;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import io.earshot.alerts.delivery.Mailer;
import io.earshot.server.LiveSettings;
import io.earshot.server.ServerSettings;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.Part;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A real SMTP server on loopback, which keeps what it is sent. */
public final class Mailbox implements AutoCloseable {
  /**
   * An e-mail.
   *
   * @param parts the plain text, the HTML, and any attachment
   */
  public record Mail(String subject, List<String> parts) {}

  private final GreenMail server = new GreenMail(ServerSetup.SMTP.dynamicPort());

  public Mailbox() {
    server.start();
  }

  /** As {@link TestSettings#live}, with e-mail that comes here. */
  public ServerSettings settings(Path data, Path watched) {
    var mailer =
        new Mailer(
            "smtp://127.0.0.1:" + server.getSmtp().getPort(), "Earshot <earshot@example.org>");
    return TestSettings.embedded(data, 1)
        .withLive(new LiveSettings(true, true, List.of(watched), null, null, null, null, mailer));
  }

  /** Waits for the first e-mail to a domain. */
  public Mail firstTo(String domain) throws IOException, MessagingException {
    Api.await("e-mail to " + domain, () -> server.getReceivedMessagesForDomain(domain).length > 0);
    MimeMessage mail = server.getReceivedMessagesForDomain(domain)[0];
    return new Mail(mail.getSubject(), textsOf(mail));
  }

  private static List<String> textsOf(Part part) throws IOException, MessagingException {
    if (!(part.getContent() instanceof Multipart parts)) {
      return List.of((String) part.getContent());
    }
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < parts.getCount(); i++) {
      texts.addAll(textsOf(parts.getBodyPart(i)));
    }
    return texts;
  }

  @Override
  public void close() {
    server.stop();
  }
}
