package io.earshot.query;

import io.earshot.ingest.feed.Feeds;
import io.javalin.config.RoutesConfig;
import io.javalin.websocket.WsConfig;
import io.javalin.websocket.WsContext;
import java.util.Optional;
import org.eclipse.jetty.websocket.api.StatusCode;

/** The WebSocket on which clients push audio. At the root, where Vosk's clients connect, too. */
record VoskRoutes(Feeds feeds) implements Routes {
  private static final String USUAL_FEED = "vosk";
  private static final String CONVERSATION = "conversation";

  @Override
  public void addTo(RoutesConfig routes) {
    routes.ws("/", this::converse);
    routes.ws("/v1/feeds/{id}/stream", this::converse);
  }

  private void converse(WsConfig socket) {
    socket.onConnect(
        context -> {
          var conversation =
              new VoskConversation(
                  feeds, context.pathParamMap().getOrDefault("id", USUAL_FEED), context.session);
          context.attribute(CONVERSATION, conversation);
          conversation.open(context.queryString());
        });
    socket.onMessage(context -> of(context).ifPresent(own -> own.text(context.message())));
    socket.onBinaryMessage(context -> of(context).ifPresent(own -> own.audio(context.data())));
    socket.onClose(context -> of(context).ifPresent(own -> own.closed(context.status())));
    socket.onError(context -> of(context).ifPresent(own -> own.closed(StatusCode.ABNORMAL)));
  }

  private static Optional<VoskConversation> of(WsContext context) {
    return Optional.ofNullable(context.attribute(CONVERSATION));
  }
}
