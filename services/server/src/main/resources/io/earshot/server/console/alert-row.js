/** @import {Alert} from "./types.js" */
import { call } from "./api.js";
import { pairsOf } from "./choices.js";
import { editClip } from "./clip.js";
import { attempt, button, el, fill } from "./dom.js";
import { counted, moment } from "./format.js";
import { hitRow } from "./hits.js";

/**
 * What a row needs of its page.
 * @typedef {object} Inbox
 * @property {(alert: Alert, change: object) => Promise<void>} change changes all that the row stands for
 * @property {(group: string) => string} addressOf
 * @property {() => Promise<void>} refresh
 */

const DRAFT_LABELS = new Map([
  ["pending", "Draft: the text will follow"],
  ["withdrawn", "Withdrawn: the text does not have it"],
]);

/** @param {Alert} alert */
function draftLabel(alert) {
  const changed = alert.withdrawn ? "Withdrawn: the roles or the words have changed" : undefined;
  const text = DRAFT_LABELS.get(alert.draft ?? "") ?? changed;
  return text === undefined ? null : el("span", "badge", text);
}

/**
 * An alert, with its state and its note.
 * @param {Alert} alert
 * @param {Inbox} inbox
 */
export function alertRow(alert, inbox) {
  const hit = { ...alert, id: alert.hit };
  const heading = [alert.query, alert.watchlist].join(" · ");
  const row = hitRow(
    hit,
    alert.absent ? undefined : { query: alert.search, marked: inbox.refresh },
    heading,
  );
  const { before, match, after } = alert.quote;
  const quote = row.querySelector("p");
  if (quote) fill(quote, before, el("mark", { title: `Heard: ${alert.text}` }, match), after);

  const errors = el("div", {});
  /**
   * @param {string} text
   * @param {string} state
   */
  const stateButton = (text, state) => {
    const isSet = alert.state === state;
    const each = button(text, () =>
      attempt(errors, () => inbox.change(alert, { state: isSet ? "new" : state })),
    );
    return Object.assign(each, { className: state, ariaPressed: String(isSet) });
  };
  const note = el("input", {
    className: "grow",
    ariaLabel: "Note",
    placeholder: "Note for the team",
    value: alert.note ?? "",
    maxLength: 2000,
    title: alert.changed_at ? `Changed ${moment(alert.changed_at)} ${alert.changed_by ?? ""}` : "",
  });
  note.onchange = () =>
    attempt(errors, async () => {
      await call(`v1/alerts/${encodeURIComponent(alert.id)}`, "PATCH", { note: note.value });
      note.defaultValue = note.value;
    });
  note.defaultValue = note.value;
  const actions = el(
    "div",
    "row triage",
    stateButton("Handled", "handled"),
    stateButton("Dismiss", "dismissed"),
    button("Clip", () => editClip(hit, alert.query)),
    note,
    ...pairsOf(alert.name_labels).map((label) => el("span", "label", label)),
    draftLabel(alert),
    repeatsLink(alert, inbox),
  );
  // A click here is not one on the hit, which would play it.
  actions.onclick = (event) => event.stopPropagation();
  const earlier = alert.repeats?.note;
  if (earlier) row.append(el("div", "quiet", `Note on an earlier airing: ${earlier}`));
  row.append(actions, errors);
  row.classList.add(`is-${alert.state}`);
  return row;
}

/**
 * @param {Alert} alert
 * @param {Inbox} inbox
 */
function repeatsLink({ repeats, group }, inbox) {
  if (!repeats || repeats.count < 2) return null;
  const feeds = repeats.feeds.length > 1 ? ` on ${counted(repeats.feeds.length, "feed")}` : "";
  return el(
    "a",
    { href: inbox.addressOf(group), title: repeats.feeds.join(", ") },
    `Heard ${repeats.count.toLocaleString()} times${feeds}`,
  );
}
