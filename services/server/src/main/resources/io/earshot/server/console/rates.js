import { call } from "./api.js";
import { showCalls } from "./calls.js";
import { loadChoices, pairsOf } from "./choices.js";
import { attempt, el, field, fill, form } from "./dom.js";
import { ZONE } from "./facts.js";
import { go } from "./filters.js";
import { counted } from "./format.js";

/** @import {Labels, Rate, RuleResults, SavedRule} from "./types.js" */

/**
 * What the table shows. `from` and `to` are dates, and both count.
 * @typedef {{by: string, interval: string, from: string, to: string, label: string}} View
 */

/**
 * A row, a column or both. Null stands for the calls without a label or a date.
 * @typedef {{label?: string | null, time?: string | null}} Cell
 */

const MAX_CELLS = 20_000;

/**
 * A rule's rates by a label and an interval. Each of them leads to its calls.
 * @param {HTMLElement} root
 * @param {SavedRule} rule
 * @param {URLSearchParams} parameters
 * @param {AbortSignal} left
 */
export function showRates(root, rule, parameters, left) {
  /** @type {View} */
  const view = {
    by: parameters.get("by") ?? "agent",
    interval: parameters.get("interval") ?? "week",
    from: parameters.get("from") ?? "",
    to: parameters.get("to") ?? "",
    label: parameters.get("label") ?? "",
  };
  const path = `v1/rules/${encodeURIComponent(rule.id)}`;
  const rates = el("div", {}, el("p", "empty", "Counting…"));
  const calls = el("section", { ariaLabel: "Calls" });
  /** @type {Cell | undefined} */
  let chosen;

  /** @param {Cell} cell */
  const choose = (cell) => {
    chosen = cell;
    const title = [
      cell.label !== undefined && labelName(cell.label, view),
      cell.time !== undefined && timeName(cell.time, view),
    ];
    const own = el("div", {}, el("p", "empty", "Searching…"));
    fill(calls, el("h2", {}, title.filter(Boolean).join(" · ") || "All calls"), own);
    calls.scrollIntoView({ block: "nearest" });
    attempt(own, () => showCalls(own, rule, filtersOf(view, cell), () => attempt(rates, count)));
  };

  const count = async () => {
    const asked = filtersOf(view, {});
    asked.set("count_by", `label:${view.by}`);
    asked.set("interval", view.interval);
    asked.set("time_zone", ZONE);
    /** @type {RuleResults} */
    const { counts, coverage } = await call(`${path}/results?${asked}&limit=1&max_seconds=300`);
    if (left.aborted) return;
    if (!coverage.complete) throw new Error(coverage.reason);
    const all = sum(counts);
    const decided = counted(all.of - all.undecided, "call");
    const rest = all.undecided > 0 ? `, ${all.undecided.toLocaleString()} undecided` : "";
    fill(
      rates,
      el(
        "div",
        "row",
        el("h2", "grow", `${all.count.toLocaleString()} of ${decided} match${rest}`),
        el(
          "a",
          { href: `${path}/export?${filtersOf(view, {})}`, download: `${rule.id}.csv` },
          "Export for an auditor",
        ),
      ),
      counts.length
        ? rateTable(counts, view, () => chosen, choose)
        : el("p", "empty", "No call passes the filters."),
      el(
        "p",
        "quiet",
        `Undecided calls are left out of each rate. Dates are in ${ZONE}; weeks begin on Monday.`,
      ),
    );
  };

  fill(root, viewForm(view, rule), rates, calls);
  attempt(rates, count);
}

/**
 * @param {View} view
 * @param {SavedRule} rule
 */
function viewForm(view, rule) {
  const options = ["day", "week", "month"].map((name) => el("option", { value: name }, name));
  const interval = el("select", { name: "interval" }, ...options);
  interval.value = view.interval;
  const by = field("Count by label", { name: "by", required: true, value: view.by });
  const only = field("Only label", { name: "label", value: view.label, placeholder: "key:value" });
  suggest(by, "label-keys", (labels) => Object.keys(labels));
  suggest(only, "label-pairs", (labels) => pairsOf(labels));
  return form(
    async (values) => {
      const given = Object.entries({ id: rule.id, ...values }).filter(([, value]) => value);
      go("rules", new URLSearchParams(given));
    },
    el(
      "div",
      "row",
      by,
      el("label", {}, "And by", interval),
      field("First day", { name: "from", type: "date", value: view.from }),
      field("Last day", { name: "to", type: "date", value: view.to }),
      only,
      el("button", { type: "submit" }, "Count"),
    ),
  );
}

/**
 * Offers the recordings' labels in a field. Listing them is slow, so it waits until that is used.
 * @param {HTMLElement} label
 * @param {string} id
 * @param {(labels: Labels) => string[]} pick
 */
function suggest(label, id, pick) {
  const options = el("datalist", { id });
  label.append(options);
  label.querySelector("input")?.setAttribute("list", id);
  const load = async () => {
    const { labels } = await loadChoices().catch(() => ({ labels: {} }));
    fill(options, ...pick(labels).map((value) => el("option", { value })));
  };
  label.addEventListener("focusin", load, { once: true });
}

/**
 * @param {Rate[]} counts in order of label
 * @param {View} view
 * @param {() => Cell | undefined} chosen
 * @param {(cell: Cell) => void} choose
 */
function rateTable(counts, view, chosen, choose) {
  const byLabel = grouped(counts, "label");
  const byTime = grouped(counts, "time");
  const times = [...byTime.keys()].sort();
  if (byLabel.size * times.length > MAX_CELLS)
    throw new Error(
      "The table is too large to show. Choose fewer days, a longer interval or another label.",
    );

  /** @type {(rates: Rate[], cell: Cell) => HTMLElement} */
  const td = (rates, cell) => {
    if (rates.length === 0) return el("td", {});
    const { count, of, undecided } = sum(rates);
    const share = of > undecided ? count / (of - undecided) : 0;
    const button = el(
      "button",
      { type: "button", ariaPressed: String(JSON.stringify(cell) === JSON.stringify(chosen())) },
      el("strong", {}, of > undecided ? percent(share) : "–"),
      el("span", {}, ` ${count.toLocaleString()} of ${(of - undecided).toLocaleString()}`),
      undecided > 0 && el("span", {}, ` ${undecided.toLocaleString()} undecided`),
    );
    button.style.setProperty("--share", String(share));
    button.onclick = () => {
      table.querySelector("[aria-pressed=true]")?.setAttribute("aria-pressed", "false");
      button.ariaPressed = "true";
      choose(cell);
    };
    return el("td", {}, button);
  };

  /** @type {(name: string, rates: Rate[], cell: Cell) => HTMLElement} */
  const row = (name, rates, cell) => {
    const own = grouped(rates, "time");
    return el(
      "tr",
      {},
      el("th", { scope: "row" }, name),
      ...times.map((time) => td(own.get(time) ?? [], { ...cell, time })),
      td(rates, cell),
    );
  };

  const head = [view.by, ...times.map((time) => timeName(time, view)), "All"];
  const table = el(
    "table",
    { ariaLabel: "Rates" },
    el("thead", {}, el("tr", {}, ...head.map((name) => el("th", { scope: "col" }, name)))),
    el(
      "tbody",
      {},
      ...[...byLabel].map(([label, rates]) => row(labelName(label, view), rates, { label })),
    ),
    el("tfoot", {}, row("All", counts, {})),
  );
  return el("div", "card rates", table);
}

/**
 * The filters that pass exactly the calls of a cell.
 * @param {View} view
 * @param {Cell} cell
 */
function filtersOf(view, { label, time }) {
  const filters = new URLSearchParams();
  // Values of one key are alternatives, so the cell's replaces the view's.
  if (view.label && !(typeof label === "string" && view.label.startsWith(`${view.by}:`)))
    filters.append("label", view.label);
  if (label === null) filters.set("without_label", view.by);
  else if (label !== undefined) filters.append("label", `${view.by}:${label}`);
  if (time === null) filters.set("undated", "true");
  const start = time?.slice(0, 10);
  const from = [view.from, start].filter(Boolean).sort().at(-1);
  const to = [view.to && after(view.to, "day"), start && after(start, view.interval)]
    .filter(Boolean)
    .sort()[0];
  if (from) filters.set("from", from);
  if (to) filters.set("to", to);
  if (from || to) filters.set("time_zone", ZONE);
  return filters;
}

/**
 * @param {string} date
 * @param {string} interval
 */
function after(date, interval) {
  const day = new Date(date);
  if (interval === "month") day.setUTCMonth(day.getUTCMonth() + 1);
  else day.setUTCDate(day.getUTCDate() + (interval === "week" ? 7 : 1));
  return day.toISOString().slice(0, 10);
}

/**
 * @param {Rate[]} rates
 * @param {"label" | "time"} key
 */
function grouped(rates, key) {
  /** @type {Map<string | null, Rate[]>} */
  const groups = new Map(rates.map((rate) => [rate[key], []]));
  for (const rate of rates) groups.get(rate[key])?.push(rate);
  return groups;
}

/** @param {Rate[]} rates */
function sum(rates) {
  /** @param {"count" | "of" | "undecided"} name */
  const total = (name) => rates.reduce((all, rate) => all + rate[name], 0);
  return { count: total("count"), of: total("of"), undecided: total("undecided") };
}

/**
 * Only none is shown as 0%, and only all as 100%.
 * @param {number} share
 */
function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return share < 1 && share > 0.99 ? ">99%" : `${Math.round(100 * share)}%`;
}

/**
 * @param {string | null} label
 * @param {View} view
 */
function labelName(label, view) {
  return label === null ? `No ${view.by}` : label || '""';
}

/**
 * @param {string | null} time
 * @param {View} view
 */
function timeName(time, { interval }) {
  if (time === null) return "No date";
  const name = new Date(time).toLocaleDateString(undefined, {
    year: "numeric",
    month: "short",
    day: interval === "month" ? undefined : "numeric",
  });
  return interval === "week" ? `Week of ${name}` : name;
}
