import { call } from "./api.js";
import { attempt, button, el, fill } from "./dom.js";
import { clock, counted, moment } from "./format.js";
import { play } from "./player.js";

/** @import {Call, Review, RuleResults, SavedRule} from "./types.js" */

const PAGE_SIZE = 50;

/**
 * The calls that match a rule, those that are undecided, and those that a person has cleared.
 * @param {HTMLElement} root
 * @param {SavedRule} rule
 * @param {URLSearchParams} filters
 * @param {() => void} reviewed is called when a review has changed the counts
 */
export async function showCalls(root, rule, filters, reviewed) {
  const path = `v1/rules/${encodeURIComponent(rule.id)}`;
  const asked = `${path}/results?${filters}&order=time&max_seconds=300`;
  /** @param {string} more */
  const load = async (more) => {
    /** @type {RuleResults} */
    const page = await call(`${asked}&limit=${PAGE_SIZE}&${more}`);
    if (!page.coverage.complete) throw new Error(page.coverage.reason);
    return page;
  };
  /** @type {[RuleResults, {reviews: Review[]}]} */
  const [first, { reviews }] = await Promise.all([load(""), call(`${path}/reviews`)]);
  const known = new Map(reviews.map((review) => [review.recording, review]));
  /** @type {(found: Partial<Call> & {recording: string}) => HTMLElement} */
  const row = (found) => callRow(found, known.get(found.recording), path, reviewed);
  const cleared = reviews.filter((review) => !review.matches);
  const undecided = first.coverage.undecided_recordings;
  fill(
    root,
    el("p", {}, `${counted(first.total, "call matches", "calls match")}.`),
    paged(
      "Matching calls",
      first,
      (page) => page.recordings.map(row),
      (page) => load(`cursor=${page.next_cursor}`),
      (page) => page.next_cursor !== null,
    ),
    undecided > 0 &&
      el(
        "details",
        {},
        el(
          "summary",
          {},
          `${undecided.toLocaleString()} undecided, because a role is unknown, audio is not indexed or words may be misheard`,
        ),
        paged(
          "Undecided calls",
          first,
          (page) => page.coverage.undecided.map((recording) => row({ recording })),
          (page) =>
            load(
              String(
                new URLSearchParams({ undecided_after: page.coverage.undecided.at(-1) ?? "" }),
              ),
            ),
          (page, shown) => shown < undecided && page.coverage.undecided.length > 0,
        ),
      ),
    cleared.length > 0 &&
      el(
        "details",
        {},
        el(
          "summary",
          {},
          `${cleared.length.toLocaleString()} reviewed as no match, of all this rule's calls`,
        ),
        el("ol", {}, ...cleared.map(row)),
      ),
  );
}

/**
 * A list that grows by a page at a click.
 * @param {string} name
 * @param {RuleResults} first
 * @param {(page: RuleResults) => HTMLElement[]} rows
 * @param {(page: RuleResults) => Promise<RuleResults>} next
 * @param {(page: RuleResults, shown: number) => boolean} hasMore
 */
function paged(name, first, rows, next, hasMore) {
  const list = el("ol", { ariaLabel: name });
  const more = el("div", {});
  /** @param {RuleResults} page */
  const append = (page) => {
    list.append(...rows(page));
    const errors = el("div", {});
    const grow = () => attempt(errors, async () => append(await next(page)));
    fill(more, hasMore(page, list.children.length) && button("Show more", grow), errors);
  };
  append(first);
  return el("div", {}, list, more);
}

/**
 * @param {Partial<Call> & {recording: string}} found
 * @param {Review | undefined} review
 * @param {string} path the rule's
 * @param {() => void} reviewed
 */
function callRow({ recording, recorded_at, score, best }, review, path, reviewed) {
  const errors = el("div", {});
  const standing = el("p", "quiet");
  const note = el("input", { placeholder: "Note", ariaLabel: "Note", value: review?.note ?? "" });
  const own = `${path}/reviews/${encodeURIComponent(recording)}`;
  /** @param {Review | null | undefined} now */
  const show = (now) => {
    for (const [i, each] of answers.entries())
      each.ariaPressed = String(now?.matches === (i === 0));
    fill(standing, now && `Reviewed by ${now.by ?? "an unnamed user"} on ${moment(now.at)}`);
    review = now ?? undefined;
  };
  /** @type {(matches: boolean | undefined) => Promise<void>} */
  const store = (matches) =>
    attempt(errors, async () => {
      show(
        await (matches === undefined
          ? call(own, "DELETE")
          : call(own, "PUT", { matches, note: note.value })),
      );
      reviewed();
    });
  // Pressing a button that is already pressed removes the review.
  const answers = [true, false].map((matches) =>
    button(matches ? "Match" : "No match", () =>
      store(review?.matches === matches ? undefined : matches),
    ),
  );
  note.onchange = () => review && store(review.matches);
  show(review);
  const facts = [
    recorded_at && moment(recorded_at),
    best && `at ${clock(best.start)}`,
    typeof best?.said === "number" && best.said < 1 && `${Math.round(100 * best.said)}% of it said`,
  ];
  return el(
    "li",
    "card",
    el(
      "div",
      "row",
      best && button("Play", () => play(best, recording)),
      el(
        "div",
        "grow",
        el("a", { href: `#/recording?${new URLSearchParams({ id: recording })}` }, recording),
        best && el("p", { dir: "auto" }, best.text),
        el("p", "quiet", facts.filter(Boolean).join(" · ")),
        standing,
      ),
      score !== undefined &&
        el(
          "span",
          { className: "badge", title: "The probability that it matches" },
          `${Math.round(100 * score)}%`,
        ),
      note,
      ...answers,
    ),
    errors,
  );
}
