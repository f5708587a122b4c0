/** @import {Page, Replay, Watchlist} from "./types.js" */
import { call, repeat } from "./api.js";
import { attempt, button, el, field, fill, form, syncRows, table } from "./dom.js";
import { counted, length } from "./format.js";

const MAX_SHOWN = 20;

/** @type {Page} */
export function watchlistsPage(root, _parameters, left) {
  const errors = el("div", {});
  const secret = el("div", { role: "status" });
  const list = el("ul", { ariaLabel: "Watchlists" });
  const refresh = async () => {
    /** @type {{watchlists: Watchlist[]}} */
    const { watchlists } = await call("v1/watchlists");
    syncRows(
      list,
      watchlists,
      (each) => listRow(each, refresh),
      "No watchlists yet. Add the names that you want to be told about.",
    );
  };
  const adding = form(
    async (values) => {
      /** @type {Watchlist} */
      const added = await call("v1/watchlists", "POST", request(values));
      fill(
        secret,
        added.secret &&
          el("p", "card", "The webhook's secret, shown only now: ", el("code", {}, added.secret)),
      );
      adding.reset();
      await refresh();
    },
    el(
      "div",
      "row",
      field("Name", { name: "id", required: true }),
      field("Minimum score", {
        name: "score",
        type: "number",
        min: "0.05",
        max: "1",
        step: "any",
        placeholder: "0.5",
      }),
      field("Or false alarms per hour", { name: "budget", type: "number", min: "0", step: "any" }),
      field("Only this feed", { name: "feed" }),
      field("Only this language", { name: "language", placeholder: "de" }),
      field("Verify before alerting", { name: "verify", type: "checkbox" }),
      el(
        "label",
        "full",
        "Queries, one on each line",
        el("textarea", { name: "queries", required: true, rows: 3 }),
      ),
      field(
        "Webhook",
        { name: "webhook", autocomplete: "off", placeholder: "https://example.org/hook" },
        "wide",
      ),
      el("button", { type: "submit" }, "Add watchlist"),
    ),
  );
  fill(root, el("h1", {}, "Watchlists"), adding, secret, errors, list);
  repeat(() => attempt(errors, refresh), left);
}

/** @param {Record<string, string>} values */
function request({ id, queries = "", score, budget, feed, language, verify, webhook }) {
  return {
    id,
    queries: queries.split("\n").filter((line) => line.trim()),
    min_score: score ? Number(score) : null,
    false_alarms_per_hour: budget ? Number(budget) : null,
    feeds: feed ? [feed] : [],
    languages: language ? [language] : [],
    verify: Boolean(verify),
    webhook: webhook || null,
  };
}

/**
 * @param {Watchlist} list
 * @param {() => Promise<void>} refresh
 */
function listRow(list, refresh) {
  const path = `v1/watchlists/${encodeURIComponent(list.id)}`;
  const outcome = el("div", { ariaLive: "polite" });
  const test = async () => {
    fill(outcome, el("p", "quiet", "Replaying…"));
    fill(outcome, ...report(await call(`${path}/test`, "POST")));
  };
  const details = [
    counted(list.queries.length, "query", "queries"),
    `minimum score ${list.min_score}`,
    list.verify && "verified before alerting",
    list.false_alarms_per_hour !== null &&
      `for ${counted(list.false_alarms_per_hour, "false alarm")} per hour`,
    list.feeds.length > 0 && `on ${list.feeds.join(", ")}`,
    list.languages.length > 0 && `in ${list.languages.join(", ")}`,
    list.webhook && `to ${list.webhook}`,
  ];
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el("h2", "grow", list.id),
      el("a", { href: `#/alerts?${new URLSearchParams({ watchlist: list.id })}` }, "Show alerts"),
      button("Test", () => attempt(outcome, test)),
      button(
        "Remove",
        () =>
          confirm(`Remove the watchlist ${list.id}?`) &&
          attempt(outcome, () => call(path, "DELETE").then(refresh)),
      ),
    ),
    el(
      "p",
      {},
      list.queries.slice(0, MAX_SHOWN).join(" · "),
      list.queries.length > MAX_SHOWN && " …",
    ),
    el("p", "quiet", details.filter(Boolean).join(" · ")),
    list.webhook_failure && el("p", "error", `The webhook is failing: ${list.webhook_failure}`),
    outcome,
  );
}

/** @param {Replay} replay */
function report(replay) {
  if (replay.searched_seconds === 0)
    return [el("p", "quiet", "There is no audio to test it on yet.")];
  const rows = replay.thresholds.map((line) => [
    line.min_score.toFixed(2),
    String(line.alerts),
    line.alerts_per_hour.toFixed(1),
    line.false_alarms_per_hour.toFixed(1),
  ]);
  return [
    table(["Minimum score", "Alerts", "Alerts per hour", "False alarms per hour"], rows),
    el(
      "p",
      "quiet",
      `From ${replay.queries_tested} of ${replay.queries} queries over ${length(replay.searched_seconds)} of audio.`,
    ),
  ];
}
