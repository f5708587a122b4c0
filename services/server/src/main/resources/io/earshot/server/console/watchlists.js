/** @import {Page, Replay, Watchlist} from "./types.js" */
import { call } from "./api.js";
import { dayAfter, loadChoices, menu, pairsOf, zoneMenu } from "./choices.js";
import { destinationsSection, failureLine } from "./destinations.js";
import { attempt, button, el, field, fill, form, syncRows, table } from "./dom.js";
import { counted, length } from "./format.js";
import { listEditor } from "./list-editor.js";

const MAX_SHOWN = 20;

/** @type {Page} */
export function watchlistsPage(root, parameters, left) {
  const id = parameters.get("id");
  const body = el("div", {});
  const all = id && el("a", { href: "#/watchlists" }, "All watchlists");
  fill(root, el("div", "row", el("h1", "grow", id ?? "Watchlists"), all), body);
  attempt(body, () => (id ? showOne(body, id, left) : showAll(body)));
}

/** @param {string} id */
function addressOf(id) {
  return `#/watchlists?${new URLSearchParams({ id })}`;
}

/** @param {HTMLElement} body */
async function showAll(body) {
  const adding = el("div", {});
  const outcome = el("div", { role: "status" });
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
  /** @param {Watchlist} added */
  const saved = (added) => {
    fill(outcome, ...remarks(added));
    fill(adding, opener);
    attempt(outcome, refresh);
  };
  const open = async () => {
    fill(adding, listEditor(null, await loadChoices(), saved));
    adding.querySelector("input")?.focus();
  };
  const opener = button("New watchlist", () => attempt(outcome, open));
  await refresh();
  fill(adding, opener);
  fill(body, adding, outcome, list);
}

/**
 * @param {HTMLElement} body
 * @param {string} id
 * @param {AbortSignal} left
 */
async function showOne(body, id, left) {
  const path = `v1/watchlists/${encodeURIComponent(id)}`;
  /** @type {Watchlist} */
  const list = await call(path);
  const choices = await loadChoices();
  const labels = pairsOf(...list.names.map((name) => name.labels), choices.labels);
  const editing = el("div", {});
  const outcome = el("div", { role: "status" });
  /** @param {Watchlist} stored */
  const saved = (stored) => {
    fill(editing, listEditor(stored, choices, saved));
    fill(outcome, el("p", "quiet", "Saved."), ...remarks(stored));
    outcome.scrollIntoView({ block: "nearest" });
  };
  fill(editing, listEditor(list, choices, saved));
  fill(
    body,
    el("section", {}, el("h2", {}, "Report"), reportForm(path, labels)),
    destinationsSection(path, labels, left),
    el("section", {}, el("h2", {}, "What it watches"), editing, outcome),
  );
}

/**
 * What the server says about a list that it has just stored.
 * @param {Watchlist} list
 */
function remarks(list) {
  return [
    ...list.warnings.map((warning) => el("p", "card", warning)),
    list.secret &&
      el("p", "card", "The webhook's secret, shown only now: ", el("code", {}, list.secret)),
  ];
}

/**
 * @param {string} path
 * @param {string[]} labels
 */
function reportForm(path, labels) {
  /** @param {Record<string, string>} values */
  const address = ({ first = "", last = "", zone = "", label }) => {
    if (!first || !last || last < first)
      throw new Error("The last day must not be before the first.");
    const period = { from: first, to: dayAfter(1, last), zone };
    return `${path}/report?${new URLSearchParams(label ? { ...period, label } : period)}`;
  };
  const download = async () => {
    const values = /** @type {Record<string, string>} */ (
      Object.fromEntries(new FormData(element))
    );
    el("a", { href: address(values), download: "" }).click();
  };
  const errors = el("div", {});
  const element = form(
    async (values) => el("a", { href: address(values), target: "_blank" }).click(),
    el(
      "div",
      "row",
      field("First day", { name: "first", type: "date", required: true, value: dayAfter(-1) }),
      field("Last day", { name: "last", type: "date", required: true, value: dayAfter(-1) }),
      zoneMenu(),
      menu("Label", "label", [["", "All alerts"], ...labels]),
      el("button", { type: "submit" }, "Open report"),
      button("Download", () => attempt(errors, download)),
    ),
    errors,
  );
  return element;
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
  const watched = [...list.names.map((each) => each.name), ...list.queries];
  const details = [
    list.names.length > 0 && counted(list.names.length, "name"),
    list.queries.length > 0 && counted(list.queries.length, "query", "queries"),
    `minimum score ${list.min_score}`,
    list.verify && "verified before alerting",
    list.false_alarms_per_hour !== null &&
      `for ${counted(list.false_alarms_per_hour, "false alarm")} per hour`,
    list.feeds.length > 0 && `on ${list.feeds.join(", ")}`,
    list.languages.length > 0 && `in ${list.languages.join(", ")}`,
    ...pairsOf(list.labels),
    ...list.destinations.map((to) => `to ${to.address}`),
  ];
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el("h2", "grow", list.id),
      el("a", { href: `#/alerts?${new URLSearchParams({ watchlist: list.id })}` }, "Show alerts"),
      el("a", { href: addressOf(list.id) }, "Edit, send, report"),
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
      watched.slice(0, MAX_SHOWN).join(" · "),
      watched.length > MAX_SHOWN &&
        el(
          "a",
          { href: addressOf(list.id) },
          ` and ${(watched.length - MAX_SHOWN).toLocaleString()} more`,
        ),
    ),
    el("p", "quiet", details.filter(Boolean).join(" · ")),
    ...list.destinations.map(failureLine),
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
