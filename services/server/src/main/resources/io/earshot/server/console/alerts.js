/** @import {Alert, Choices, Page, Watchlist} from "./types.js" */
/** @import {Inbox} from "./alert-row.js" */
import { alertRow } from "./alert-row.js";
import { call } from "./api.js";
import { dayAfter, loadChoices, menu, pairsOf } from "./choices.js";
import { attempt, button, el, field, fill, syncRows } from "./dom.js";
import { ZONE } from "./facts.js";
import { counted } from "./format.js";
import { keepingFocus } from "./hits.js";
import { markedWrong } from "./marks.js";

const PAGE_SIZE = 50;
const MAX_PAGE_SIZE = 1000;
/** The ticks between two looks at what the team has done. */
const QUIET_TICKS = 10;
const SOURCES = ["watchlist", "query", "feed", "label"];

/**
 * @typedef {{alerts: Alert[], total: number, marked_wrong: number, undated: number, next_cursor: string | null, last_event_id: string}} InboxPage
 */

/** @type {Page} */
export function alertsPage(root, parameters, left) {
  const filter = filterOf(parameters);
  const isGrouped = !parameters.has("group");
  const live = el("span", { className: "badge", role: "status" }, "connecting");
  const filters = el("div", {});
  const errors = el("div", {});
  const count = el("h2", "grow");
  const notes = el("div", {});
  const list = el("ol", { ariaLabel: "Alerts" });
  const more = button("Show more", () => {
    wanted = list.children.length + PAGE_SIZE;
    attempt(errors, refresh);
  });
  let wanted = PAGE_SIZE;
  let lastEventId = "";
  let turn = 0;

  const refresh = async () => {
    const mine = ++turn;
    const page = await load(filter, isGrouped, wanted);
    if (mine !== turn || left.aborted) return;
    lastEventId = page.last_event_id;
    keepingFocus(() =>
      syncRows(list, page.alerts, (alert) => alertRow(alert, inbox), emptyText(parameters)),
    );
    fill(count, countText(page));
    fill(notes, markedWrong(page.marked_wrong, "alert"), undatedText(page.undated));
    more.hidden = page.next_cursor === null;
  };
  /**
   * Leaves alone what has come since the page was drawn.
   * @param {string} only
   * @param {object} change
   */
  const changeShown = (only, change) =>
    call(`v1/alerts?${filter}${only}&last_event_id=${lastEventId}`, "PATCH", change);
  /** @type {Inbox} */
  const inbox = {
    refresh,
    addressOf: (group) => addressOf(new URLSearchParams([...parameters, ["group", group]])),
    change: async (alert, change) => {
      if (isGrouped) await changeShown(`&${new URLSearchParams({ group: alert.group })}`, change);
      else await call(`v1/alerts/${encodeURIComponent(alert.id)}`, "PATCH", change);
      await refresh();
    },
  };
  const handleAll = () =>
    confirm("Mark all new alerts that these filters select as handled?") &&
    attempt(errors, () => changeShown("", { state: "handled" }).then(refresh));

  more.hidden = true;
  fill(
    root,
    el("h1", "row", isGrouped ? "Alerts" : "Airings of the same words", live),
    filters,
    el(
      "div",
      "row",
      count,
      filter.get("state") === "new" && button("All handled", handleAll),
      el(
        "a",
        { href: `v1/alerts?${filter}&format=csv&bom=true`, download: "alerts.csv" },
        "Export CSV",
      ),
    ),
    errors,
    notes,
    list,
    more,
  );
  attempt(filters, async () => fill(filters, await filterForm(parameters)));
  follow(filter, live, left, () => isWritingNote() || attempt(errors, refresh));
}

/**
 * The page's address has the last day, and the API takes the day after it.
 * @param {URLSearchParams} parameters
 */
function filterOf(parameters) {
  const filter = new URLSearchParams(
    [...parameters].filter(([name]) => [...SOURCES, "from", "group"].includes(name)),
  );
  const last = parameters.get("last");
  const state = parameters.get("state") ?? "new";
  if (last && !Number.isNaN(Date.parse(last))) filter.set("to", dayAfter(1, last));
  if (state !== "all") filter.set("state", state);
  filter.set("zone", ZONE);
  return filter;
}

/** @param {URLSearchParams} parameters */
function addressOf(parameters) {
  return `#/alerts?${parameters}`;
}

/**
 * The first rows, in as many requests as they take.
 * @param {URLSearchParams} filter
 * @param {boolean} isGrouped
 * @param {number} rows
 */
async function load(filter, isGrouped, rows) {
  /** @param {number} count */
  const path = (count) =>
    `v1/alerts?${filter}&grouped=${isGrouped}&limit=${Math.min(count, MAX_PAGE_SIZE)}`;
  /** @type {InboxPage} */
  const all = await call(path(rows));
  while (all.next_cursor && all.alerts.length < rows) {
    /** @type {InboxPage} */
    const next = await call(`${path(rows - all.alerts.length)}&cursor=${all.next_cursor}`);
    all.alerts.push(...next.alerts);
    all.marked_wrong += next.marked_wrong;
    all.next_cursor = next.next_cursor;
  }
  return all;
}

/**
 * Calls `changed` at once, within a second of each new alert, and now and then in between.
 * @param {URLSearchParams} filter
 * @param {HTMLElement} badge
 * @param {AbortSignal} left
 * @param {() => unknown} changed
 */
function follow(filter, badge, left, changed) {
  const sources = new URLSearchParams([...filter].filter(([name]) => SOURCES.includes(name)));
  let ticksLeft = QUIET_TICKS;
  /** @param {boolean} isLive */
  const show = (isLive) => {
    badge.textContent = isLive ? "live" : "reconnecting";
    badge.className = isLive ? "badge" : "badge bad";
    ticksLeft = 0;
  };
  const connect = () => {
    const source = new EventSource(`v1/alerts/stream?${sources}&outcomes=true`);
    for (const name of ["open", "message", "confirmed", "withdrawn", "error"])
      source.addEventListener(name, () => show(name !== "error"));
    return source;
  };
  let events = connect();
  const timer = setInterval(() => {
    if (document.hidden || ticksLeft-- > 0) return;
    ticksLeft = QUIET_TICKS;
    // The browser itself resumes a broken connection, but not a refused one.
    if (events.readyState === EventSource.CLOSED) events = connect();
    changed();
  }, 1000);
  left.addEventListener("abort", () => {
    clearInterval(timer);
    events.close();
  });
  changed();
}

/** Drawing the rows anew would lose the note. */
function isWritingNote() {
  const input = document.activeElement;
  return (
    input instanceof HTMLInputElement &&
    input.ariaLabel === "Note" &&
    input.value !== input.defaultValue
  );
}

/** @param {URLSearchParams} parameters */
async function filterForm(parameters) {
  /** @type {[Choices, {watchlists: Watchlist[]}]} */
  const [choices, { watchlists }] = await Promise.all([loadChoices(), call("v1/watchlists")]);
  const only = parameters.get("watchlist");
  const names = watchlists
    .filter((list) => !only || list.id === only)
    .flatMap((list) => [...list.names.map((each) => each.name), ...list.queries]);
  /**
   * @param {string} label
   * @param {string} name
   * @param {string[]} options
   */
  const any = (label, name, options) =>
    menu(label, name, [["", "All"], ...options], parameters.get(name));
  /**
   * @param {string} label
   * @param {string} name
   */
  const day = (label, name) =>
    field(label, { name, type: "date", value: parameters.get(name) ?? "" });
  /** @type {[string, string][]} */
  const states = [
    ["new", "New"],
    ["handled", "Handled"],
    ["dismissed", "Dismissed"],
    ["all", "All"],
  ];
  /** @param {Record<string, string>} [changes] */
  const apply = (changes) => {
    const values = { ...Object.fromEntries(new FormData(element)), ...changes };
    const given = Object.entries(values).flatMap(([name, value]) =>
      value ? [[name, String(value)]] : [],
    );
    location.hash = addressOf(new URLSearchParams(given));
  };
  /** @param {number} days */
  const onDay = (days) => () => apply({ from: dayAfter(days), last: dayAfter(days) });
  const element = el(
    "form",
    "card",
    el(
      "div",
      "row",
      menu("State", "state", states, parameters.get("state")),
      any(
        "Watchlist",
        "watchlist",
        watchlists.map((list) => list.id),
      ),
      any("Name", "query", [...new Set(names)].sort(new Intl.Collator().compare)),
      any("Feed", "feed", choices.feeds),
      any("Label", "label", pairsOf(choices.name_labels, choices.labels)),
    ),
    el(
      "div",
      "row",
      day("First day", "from"),
      day("Last day", "last"),
      el("button", { type: "submit" }, "Filter"),
      button("Today", onDay(0)),
      button("Yesterday", onDay(-1)),
      only &&
        el(
          "a",
          { href: `#/watchlists?${new URLSearchParams({ id: only })}` },
          "Report and delivery",
        ),
    ),
  );
  // A date changes with each digit that is typed, so it waits for the button.
  element.onchange = (event) => event.target instanceof HTMLSelectElement && apply();
  element.onsubmit = (event) => {
    event.preventDefault();
    apply();
  };
  return element;
}

/** @param {InboxPage} page */
function countText({ alerts, total, next_cursor }) {
  const airings = alerts.reduce((sum, alert) => sum + (alert.repeats?.count ?? 1), 0);
  if (next_cursor)
    return `The latest ${alerts.length.toLocaleString()} of ${total.toLocaleString()}`;
  return (
    counted(alerts.length, "alert") +
    (airings > alerts.length ? `, heard ${airings.toLocaleString()} times` : "")
  );
}

/** @param {number} count */
function undatedText(count) {
  return (
    count > 0 &&
    el(
      "p",
      "quiet",
      `${counted(count, "alert has", "alerts have")} no date. Clear the days to see all.`,
    )
  );
}

/** @param {URLSearchParams} parameters */
function emptyText(parameters) {
  return parameters.size > 0
    ? "No alerts pass these filters."
    : "No new alerts. They appear here seconds after a watched name is heard.";
}
