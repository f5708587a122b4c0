/** @import {Child} from "./dom.js" */
import { el, field } from "./dom.js";
import { localTime } from "./facts.js";

export const FILTERS = ["feed", "label", "language", "channel", "from", "to", "min_score"];

/**
 * The fields that narrow a search.
 * @param {URLSearchParams} parameters
 * @param {string} minScore what holds if none is given
 * @param {Child[]} more
 */
export function filterFields(parameters, minScore, ...more) {
  /** @param {string} name */
  const given = (name) => ({ name, value: parameters.get(name) ?? "" });
  const fields = el(
    "details",
    {},
    el("summary", {}, "Filters"),
    el(
      "div",
      "row",
      field("Feed", given("feed")),
      field("Label", { ...given("label"), placeholder: "key:value" }),
      field("Language", { ...given("language"), placeholder: "de" }),
      field("Channel", { ...given("channel"), type: "number", min: "1" }),
      field("Minimum score", {
        ...given("min_score"),
        type: "number",
        min: "0",
        max: "1",
        step: "any",
        placeholder: minScore,
      }),
      ...more,
    ),
    el("div", "row", ...periodFields(parameters)),
  );
  fields.open = [...parameters.keys()].some((name) =>
    fields.querySelector(`[name="${CSS.escape(name)}"]`),
  );
  return fields;
}

/**
 * What a form with those fields asks for.
 * @param {Record<string, string>} values
 */
export function parametersOf(values) {
  for (const name of ["from", "to"]) values[name] &&= new Date(values[name]).toISOString();
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value));
}

/**
 * Opens a page, or draws it again if it is the open one.
 * @param {string} page
 * @param {URLSearchParams} parameters
 */
export function go(page, parameters) {
  const hash = `#/${page}?${parameters}`;
  if (location.hash === hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = hash;
}

/**
 * The fields From and To.
 * @param {URLSearchParams} parameters
 */
export function periodFields(parameters) {
  return Object.entries({ from: "From", to: "To" }).map(([name, label]) => {
    const value = localTime(parameters.get(name));
    return field(label, { name, type: "datetime-local", step: "1", value }, "wide");
  });
}
