/** @import {Choices, Labels} from "./types.js" */
import { call } from "./api.js";
import { el, fill } from "./dom.js";
import { ZONE } from "./facts.js";

/** @returns {Promise<Choices>} */
export function loadChoices() {
  return call("v1/alerts/choices");
}

/**
 * Labels as KEY:VALUE, each once.
 * @param {Labels[]} all
 */
export function pairsOf(...all) {
  const pairs = all
    .flatMap((labels) => Object.entries(labels))
    .flatMap(([key, values]) => values.map((value) => `${key}:${value}`));
  return [...new Set(pairs)];
}

/**
 * @param {string[]} pairs
 * @returns {Labels}
 */
export function labelsOf(pairs) {
  /** @type {Map<string, string[]>} */
  const labels = new Map();
  for (const pair of pairs) {
    const colon = pair.indexOf(":");
    if (colon < 1) throw new Error(`Write the label ${pair} as key:value, such as client:${pair}.`);
    const key = pair.slice(0, colon).trim();
    labels.set(key, [...(labels.get(key) ?? []), pair.slice(colon + 1).trim()]);
  }
  return Object.fromEntries(labels);
}

/**
 * A menu. It also offers the chosen value if that is not among its options.
 * @param {string} label
 * @param {string} name
 * @param {(string | [string, string])[]} options values, or values with their texts
 * @param {string | null} [chosen]
 */
export function menu(label, name, options, chosen) {
  const all = options.map((each) => (typeof each === "string" ? [each, each] : each));
  if (chosen && !all.some(([value]) => value === chosen)) all.push([chosen, chosen]);
  const select = el(
    "select",
    { name, ariaLabel: label },
    ...all.map(([value, text]) => el("option", { value, selected: value === chosen }, text)),
  );
  return el("label", {}, label, select);
}

/**
 * Picks any number of values, and keeps them in `chosen`.
 * @param {string} label
 * @param {string[]} options
 * @param {Set<string>} chosen
 * @param {string} ifNone
 */
export function picker(label, options, chosen, ifNone) {
  const select = el("select", { ariaLabel: label });
  const chips = el("div", "chips");
  const draw = () => {
    fill(
      select,
      el("option", { value: "" }, chosen.size > 0 ? "Add another…" : ifNone),
      ...options.filter((each) => !chosen.has(each)).map((value) => el("option", { value }, value)),
    );
    fill(chips, ...[...chosen].map(chip));
  };
  /** @param {string} value */
  const chip = (value) => {
    const onclick = () => {
      chosen.delete(value);
      draw();
    };
    return el("button", { type: "button", ariaLabel: `Remove ${value}`, onclick }, `${value} ×`);
  };
  select.onchange = () => {
    chosen.add(select.value);
    draw();
  };
  draw();
  return el("div", "picker", el("label", {}, label, select), chips);
}

/** @param {string} [chosen] */
export function zoneMenu(chosen = ZONE) {
  return menu("Time zone", "zone", Intl.supportedValuesOf("timeZone"), chosen);
}

/**
 * The date so many days after another, or after today, as YYYY-MM-DD.
 * @param {number} days
 * @param {string} [date]
 */
export function dayAfter(days, date) {
  const today = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  const start = date ? new Date(date) : today;
  return new Date(start.getTime() + days * 86_400_000).toISOString().slice(0, 10);
}
