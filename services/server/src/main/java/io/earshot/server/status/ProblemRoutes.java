package io.earshot.server.status;

import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/** The routes that list a team's problems, and dismiss those that do not end by themselves. */
public record ProblemRoutes(Problems problems) implements Routes {
  @Override
  public void addTo(RoutesConfig routes) {
    routes.get(
        "/v1/problems",
        context -> Json.reply(context, Map.of("problems", problems.seenBy(Caller.of(context)))));
    routes.delete("/v1/problems/{id}", this::dismiss);
  }

  private void dismiss(Context context) {
    if (!problems.refusedUploads().dismiss(context.pathParam("id"), Caller.of(context))) {
      throw new Problem(
          404, "no refused upload has this id; other problems end when they are mended");
    }
    context.status(204);
  }
}
