package io.earshot.query;

import io.javalin.config.RoutesConfig;

/** A group of HTTP routes. */
interface Routes {
  void addTo(RoutesConfig routes);
}
