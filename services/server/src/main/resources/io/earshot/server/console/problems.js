import { call } from "./api.js";
import { attempt, button, el, syncRows } from "./dom.js";
import { moment } from "./format.js";
import { may } from "./session.js";

/** @import {Problem} from "./types.js" */

/**
 * For each kind, what has happened and where it is mended.
 * @type {Record<string, [string, string]>}
 */
const KINDS = {
  feed_down: ["Feed is down", "Open the feed"],
  feed_silent: ["Feed is silent", "Open the feed"],
  feed_item_failed: ["Episode or file failed", "Open the feed"],
  upload_refused: ["Upload was refused", "Upload it again"],
  recording_failed: ["Recording failed", "Open the recording"],
  delivery_failing: ["Delivery fails", "Open the watchlist"],
  delivery_given_up: ["Deliveries were given up", "Open the watchlist"],
  webhook_failing: ["A webhook for recordings fails", "Open the webhooks"],
};

/**
 * Brings a list of the team's problems up to date.
 * @param {HTMLElement} list
 */
export async function showProblems(list) {
  /** @type {{problems: Problem[]}} */
  const { problems } = await call("v1/problems");
  syncRows(
    list,
    problems,
    (problem) => problemRow(problem, list),
    "Nothing is wrong with feeds, uploads or deliveries.",
  );
}

/**
 * @param {Problem} problem
 * @param {HTMLElement} list
 */
function problemRow(problem, list) {
  const [what, remedy] = KINDS[problem.kind] ?? [problem.kind, "Open"];
  const mayMend = problem.kind !== "upload_refused" || (may("ingest") && may("search"));
  const errors = el("div", {});
  const dismiss = async () => {
    await call(`v1/problems/${encodeURIComponent(problem.id)}`, "DELETE");
    await showProblems(list);
  };
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      el("span", "badge bad", what),
      el("strong", "grow", problem.subject),
      // The link's host may be one that only other machines can reach.
      mayMend && el("a", { href: problem.link.slice(problem.link.indexOf("#")) }, remedy),
      problem.dismissible && button("Dismiss", () => attempt(errors, dismiss)),
    ),
    el("p", {}, problem.cause.charAt(0).toUpperCase() + problem.cause.slice(1)),
    problem.since && el("p", "quiet", `Since ${moment(problem.since)}`),
    errors,
  );
}
