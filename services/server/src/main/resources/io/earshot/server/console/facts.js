/** @import {Recording} from "./types.js" */
import { el, field } from "./dom.js";

export const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @param {string} id */
export function pathOf(id) {
  return `v1/recordings/${encodeURIComponent(id)}`;
}

/** @param {string} id */
export function pageOf(id) {
  return `#/recording?${new URLSearchParams({ id })}`;
}

/**
 * A time as a field for a date holds it, to the second.
 * @param {string | null} time
 */
export function localTime(time) {
  const date = new Date(time ?? "");
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/**
 * A recording's facts as a form's fields hold them.
 * @param {Recording} recording
 */
export function valuesOf(recording) {
  return {
    date: localTime(recording.recorded_at),
    roles: recording.roles.join(", "),
    labels: Object.entries(recording.labels)
      .map(([key, value]) => `${key}:${value}`.replace(/[\r\n]/g, " "))
      .sort()
      .join("\n"),
  };
}

/** The fields for a date, roles and labels. */
export function factFields(values = { date: "", roles: "", labels: "" }) {
  const labels = el("textarea", {
    name: "labels",
    rows: Math.max(2, values.labels.split("\n").length),
    placeholder: "agent:ann",
    value: values.labels,
  });
  return el(
    "div",
    "row",
    field("Date", { name: "date", type: "datetime-local", step: "1", value: values.date }, "wide"),
    field(
      "Roles of the channels, from the left",
      { name: "roles", placeholder: "agent, customer", value: values.roles },
      "wide",
    ),
    el("label", "full", "Labels, one on each line", labels),
  );
}

export function patternField() {
  return field("Or the date from the name", { name: "pattern", placeholder: "%Y%m%d_%H%M%S" });
}

/**
 * @param {string} text
 * @returns {Map<string, string>}
 */
export function labelsIn(text) {
  const labels = new Map();
  for (const line of text.split("\n").filter((one) => one.trim())) {
    const [, key, value = ""] = /^\s*([^:]+?)\s*:(.*)$/s.exec(line) ?? [];
    if (!key) throw new Error(`Write the label "${line.trim()}" as key:value.`);
    if (labels.has(key)) throw new Error(`The label ${key} is there twice. Keep one.`);
    labels.set(key, value.trim());
  }
  return labels;
}

/**
 * What a form with those fields has changed, as the API takes it.
 * @param {Record<string, string>} values
 * @returns {Record<string, unknown>}
 */
export function patchOf(values, before = { date: "", roles: "", labels: "" }) {
  const { date = "", roles = "", labels = "" } = values;
  const time = (/** @type {string} */ text) => (text ? new Date(text).toISOString() : null);
  const [old, now] = [labelsIn(before.labels), labelsIn(labels)];
  const keys = [...old.keys(), ...now.keys()].filter((key) => old.get(key) !== now.get(key));
  return {
    ...(time(date) !== time(before.date) && { recorded_at: time(date) }),
    ...(roles !== before.roles.trim() && { roles: roles.split(",") }),
    ...(keys.length > 0 && {
      labels: Object.fromEntries(keys.map((key) => [key, now.get(key) ?? null])),
    }),
  };
}
