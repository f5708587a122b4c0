/** @import {Feed, Page} from "./types.js" */
import { call, repeat, send } from "./api.js";
import { attempt, button, el, field, fill, form, syncRows } from "./dom.js";
import { gapText, moment } from "./format.js";
import { redactField } from "./redact.js";
import { may } from "./session.js";

const MAX_MILLIS = 5000;

/** @returns {Promise<Feed[]>} */
export async function loadFeeds() {
  // A server that hangs must not leave its feeds looking live.
  const response = await send("v1/feeds", { signal: AbortSignal.timeout(MAX_MILLIS) });
  return (await response.json()).feeds;
}

/** @type {Page} */
export function feedsPage(root, parameters, left) {
  const errors = el("div", {});
  const list = el("ul", { ariaLabel: "Feeds" });
  /** @type {Feed[]} */
  let feeds = [];
  let linked = parameters.get("id");
  const refresh = async () => {
    try {
      feeds = await loadFeeds();
    } catch (error) {
      const unknown = {
        state: "unknown",
        since: null,
        reason: null,
        alarm: null,
        lag_seconds: null,
      };
      feeds = feeds.map((feed) => ({ ...feed, ...unknown }));
      if (feeds.length > 0) draw();
      throw error;
    }
    draw();
  };
  const draw = () => {
    const steady = feeds.map((feed) => ({ ...feed, lag_seconds: null }));
    syncRows(
      list,
      steady,
      (feed) => feedRow(feed, refresh),
      `No feeds yet.${may("ingest") ? " Add a station, a podcast or a folder above." : ""}`,
    );
    list.querySelectorAll(".lag").forEach((lag, i) => {
      const seconds = feeds[i]?.lag_seconds;
      fill(lag, typeof seconds === "number" && `${seconds.toFixed(1)} s behind`);
    });
    const row = list.children[feeds.findIndex((feed) => feed.id === linked)];
    row?.scrollIntoView({ block: "center" });
    row?.querySelector("button")?.focus();
    linked = null;
  };
  const adding = form(
    async ({ id, url, redact }) => {
      await call("v1/feeds", "POST", { id, url: url || null, redact: redact || null });
      adding.reset();
      await refresh();
    },
    el(
      "div",
      "row",
      field("Name", { name: "id", required: true }),
      field(
        "URL",
        { name: "url", autocomplete: "off", placeholder: "https://example.org/live" },
        "wide",
      ),
      redactField(true),
      el("button", { type: "submit" }, "Add feed"),
    ),
    el(
      "p",
      "quiet",
      "An HTTP or Icecast stream, HLS, RTSP, a podcast's RSS, or file:///a/folder. With no URL, the feed waits for a WebSocket.",
    ),
  );
  fill(root, el("h1", {}, "Feeds"), may("ingest") && adding, errors, list);
  repeat(() => attempt(errors, refresh), left);
}

/**
 * @param {Feed} feed
 * @param {() => Promise<void>} refresh
 */
function feedRow(feed, refresh) {
  const path = `v1/feeds/${encodeURIComponent(feed.id)}`;
  const errors = el("div", {});
  /** @type {(target: string, method: string) => void} */
  const change = (target, method) => attempt(errors, () => call(target, method).then(refresh));
  const isPaused = feed.state === "paused";
  const details = [
    feed.url ?? `pushed to ${new URL(`${path}/stream`, location.href).href.replace(/^http/, "ws")}`,
    feed.redact && `redacts ${feed.redact}`,
    feed.since && `since ${moment(feed.since)}`,
    ...Object.entries(feed.labels).map(([key, value]) => `${key}:${value}`),
  ];
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el("h2", {}, feed.id),
      el(
        "span",
        feed.alarm || feed.state === "unknown" ? "badge bad" : "badge",
        feed.alarm === "dead_air" ? "dead air" : feed.state,
      ),
      el("span", "grow quiet lag"),
      may("ingest") &&
        button(isPaused ? "Resume" : "Pause", () =>
          change(`${path}/${isPaused ? "resume" : "pause"}`, "POST"),
        ),
      may("ingest") &&
        button(
          "Remove",
          () =>
            confirm(`Remove the feed ${feed.id}? Its recordings stay.`) && change(path, "DELETE"),
        ),
    ),
    el("p", "quiet", details.filter(Boolean).join(" · ")),
    feed.reason && el("p", "error", feed.reason),
    feed.gaps.length > 0 &&
      el(
        "details",
        "quiet",
        el("summary", {}, "Latest gaps"),
        ...feed.gaps.map((gap) => el("p", {}, gapText(gap))),
      ),
    errors,
  );
}
