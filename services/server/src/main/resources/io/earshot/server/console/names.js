/** @import {Hit, Name} from "./types.js" */
import { call, send } from "./api.js";
import { labelsOf, pairsOf } from "./choices.js";
import { attempt, button, el, fill } from "./dom.js";
import { counted } from "./format.js";
import { hitRow } from "./hits.js";

const PAGE_SIZE = 100;
const COLUMNS = ["Name", "Other spellings", "Sounds like", "Labels"];
const EXAMPLES = ["Nguyen", "Nguyễn; Nguyn", "win", "client:Acme"];

/**
 * A name as it is typed, with a cell for each column. It has `stored` until it is changed.
 * @typedef {{cells: string[], stored?: Name, fault?: string}} Entry
 * @typedef {{row: number, text: string, reason: string}} BadRow
 * @typedef {{names: Name[], queries: string[], bad_rows: BadRow[], notes: string[]}} Imported
 */

/**
 * The table in which a list's names are edited, and the box for its queries.
 * @param {{names: Name[], queries: string[]}} list
 * @param {() => object} settings those that a preview is to use
 */
export function namesEditor(list, settings) {
  let entries = list.names.map(entryOf);
  let shown = PAGE_SIZE;
  const find = el("input", { type: "search", ariaLabel: "Find a name", placeholder: "Find" });
  const count = el("h2", "grow");
  const body = el("tbody", {});
  const more = el("div", "row");
  const outcome = el("div", { ariaLive: "polite" });
  const queries = el("textarea", { rows: 3, value: list.queries.join("\n") });
  const queryMatches = el("div", {});
  const lines = () => queries.value.split("\n").filter((line) => line.trim());

  const draw = () => {
    const wanted = find.value.toLowerCase();
    const found = entries.filter((entry) => entry.cells.join(" ").toLowerCase().includes(wanted));
    fill(count, counted(entries.length, "name"));
    fill(body, ...found.slice(0, shown).flatMap((entry) => rowsOf(entry, settings, remove)));
    const showAll = () => {
      shown = Number.POSITIVE_INFINITY;
      draw();
    };
    fill(
      more,
      found.length > shown && button(`Show all ${found.length.toLocaleString()}`, showAll),
    );
  };
  /** @param {Entry} entry */
  const remove = (entry) => {
    entries = entries.filter((other) => other !== entry);
    fill(count, counted(entries.length, "name"));
  };
  const add = () => {
    entries.unshift({ cells: COLUMNS.map(() => "") });
    find.value = "";
    draw();
    body.querySelector("input")?.focus();
  };
  /** @param {File} file */
  const load = async (file) => {
    fill(outcome, el("p", "quiet", "Reading…"));
    const path = `v1/watchlists/import?${new URLSearchParams({ filename: file.name })}`;
    /** @type {Imported} */
    const read = await (await send(path, { method: "POST", body: file })).json();
    const faults = new Map(read.bad_rows.map((bad) => [bad.text, bad.reason]));
    const added = read.names.map((name) => ({ ...entryOf(name), fault: faults.get(name.name) }));
    const keys = new Set(added.map(keyOf));
    // Bad rows come first, where they are seen.
    entries = [...entries.filter((entry) => !keys.has(keyOf(entry))), ...added].sort(
      (a, b) => Number(!a.fault) - Number(!b.fault),
    );
    queries.value = [...new Set([...lines(), ...read.queries])].join("\n");
    fill(outcome, ...importOutcome(file.name, read));
    draw();
  };
  const file = el("input", { type: "file", accept: ".csv,.tsv,.xlsx,.txt" });
  file.onchange = async () => {
    const [chosen] = file.files ?? [];
    if (chosen) await attempt(outcome, () => load(chosen));
    file.value = "";
  };
  find.oninput = draw;
  draw();

  const element = el(
    "div",
    {},
    el("div", "row", el("label", {}, "Load a spreadsheet (CSV, TSV or XLSX) or a text file", file)),
    outcome,
    el("div", "row", count, find, button("Add a name", add)),
    el(
      "table",
      "names",
      el("thead", {}, el("tr", {}, ...[...COLUMNS, ""].map((name) => el("th", {}, name)))),
      body,
    ),
    more,
    el(
      "div",
      "row",
      el("label", "wide", "Queries, one on each line", queries),
      button("Their matches", () => preview(queryMatches, { ...settings(), queries: lines() })),
    ),
    queryMatches,
  );
  const value = () => ({
    names: entries.filter((entry) => entry.cells.some((cell) => cell.trim())).map(nameOf),
    queries: lines(),
  });
  return { element, value };
}

/**
 * @param {string} fileName
 * @param {Imported} read
 */
function importOutcome(fileName, { names, queries, bad_rows, notes }) {
  const what = queries.length
    ? counted(queries.length, "query", "queries")
    : counted(names.length, "name");
  const faults = bad_rows.map((bad) => el("li", {}, `Row ${bad.row} (${bad.text}): ${bad.reason}`));
  return [
    el("p", "quiet", [`${fileName} has ${what}`, ...notes].join("; ")),
    faults.length > 0 &&
      el(
        "div",
        { className: "bad-rows", role: "alert" },
        `${counted(faults.length, "row")} to mend before you save:`,
        el("ul", {}, ...faults),
      ),
  ];
}

/**
 * A name's row, and one under it for its matches.
 * @param {Entry} entry
 * @param {() => object} settings
 * @param {(entry: Entry) => void} removed
 */
function rowsOf(entry, settings, removed) {
  const inputs = COLUMNS.map((column, i) => {
    const input = el("input", { ariaLabel: column, value: entry.cells[i], dir: "auto" });
    if (!entry.cells[0]) input.placeholder = EXAMPLES[i] ?? "";
    if (i === 0 && entry.fault) Object.assign(input, { ariaInvalid: "true", title: entry.fault });
    input.oninput = () => {
      entry.cells[i] = input.value;
      entry.stored = entry.fault = undefined;
      input.ariaInvalid = null;
    };
    return el("td", {}, input);
  });
  const matches = el("td", { colSpan: COLUMNS.length + 1 });
  const below = el("tr", { hidden: true }, matches);
  const toggle = () => {
    below.hidden = !below.hidden;
    if (!below.hidden)
      attempt(matches, async () => preview(matches, { ...settings(), names: [nameOf(entry)] }));
  };
  const remove = () => {
    row.remove();
    below.remove();
    removed(entry);
  };
  const row = el(
    "tr",
    {},
    ...inputs,
    el("td", {}, button("Matches", toggle), button("Remove", remove)),
  );
  return [row, below];
}

/**
 * @param {HTMLElement} box
 * @param {object} list
 */
function preview(box, list) {
  fill(box, el("p", "quiet", "Searching…"));
  attempt(box, async () => {
    /** @type {{matches: {query: string, hits: Hit[]}[]}} */
    const { matches } = await call("v1/watchlists/matches", "POST", list);
    const rows = matches.flatMap(({ query, hits }) =>
      hits.length > 0
        ? hits.map((hit) => hitRow(hit, undefined, query))
        : el("li", "quiet", `${query} has no matches so far.`),
    );
    fill(box, el("ol", { ariaLabel: "Recent matches" }, ...rows));
  });
}

/**
 * @param {Name} name
 * @returns {Entry}
 */
function entryOf(name) {
  const lists = [name.spellings, name.sounds_like, pairsOf(name.labels)];
  return { cells: [name.name, ...lists.map((values) => values.join("; "))], stored: name };
}

/**
 * @param {Entry} entry
 * @returns {Name}
 */
function nameOf({ cells: [name = "", ...lists], stored }) {
  if (stored) return stored;
  const [spellings = [], sounds_like = [], labels = []] = lists.map((text) =>
    text.split(";").flatMap((value) => value.trim() || []),
  );
  return { name, spellings, sounds_like, labels: labelsOf(labels) };
}

/** @param {Entry} entry */
function keyOf(entry) {
  return entry.cells[0]?.trim().toLowerCase();
}
