/** @import {Answer, Coverage, Hit} from "./types.js" */
import { call } from "./api.js";
import { attempt, button, el, errorBox, fill } from "./dom.js";
import { clock, counted, gapText, length, undatedText } from "./format.js";
import { histogram } from "./histogram.js";
import { hitRow, keepingFocus, playRow } from "./hits.js";
import { hitAt, placeOf } from "./links.js";
import { markedWrong } from "./marks.js";
import { play } from "./player.js";

const PAGE_SIZE = 50;
const MAX_LIMIT = 1000;

/**
 * Shows the first pass's hits at once, and the verified ones in their place when they come. The
 * count, the histogram, the list and the exports are always those of one answer.
 * @param {HTMLElement} results
 * @param {URLSearchParams} asked
 * @param {string | null} linked the id of a hit to play
 * @param {(parameters: URLSearchParams) => void} go
 * @param {AbortSignal} left
 */
export async function showResults(results, asked, linked, go, left) {
  const query = asked.get("q")?.trim() ?? "";
  const list = el("ol", { ariaLabel: "Hits" });
  const status = el("div", {});
  const notice = el("div", {});
  let latest = 0;
  /** How many of the results, from the first on, are listed. */
  let loaded = 0;
  /** The hit that the link names, which is listed whichever page it is on. @type {Hit | undefined} */
  let pinned;

  /** @type {(from: number, to: number) => void} */
  const narrow = (from, to) => {
    asked.set("from", new Date(from).toISOString());
    asked.set("to", new Date(to).toISOString());
    go(asked);
  };

  /**
   * @param {Answer} answer
   * @param {string} path the URL of its search
   * @param {string[]} order the ids of rows that are to stay in their order
   */
  const draw = (answer, path, order = []) => {
    const more = el("div", {});
    const listed = new Set();
    loaded = answer.hits.length;
    /** @param {Answer} page */
    const append = (page) => {
      const fresh = page.hits.filter((hit) => !listed.has(hit.id) && listed.add(hit.id));
      list.append(...fresh.map((hit) => hitRow(hit, { query, search: asked, marked })));
      const next = async () => {
        /** @type {Answer} */
        const following = await call(
          `${path}&limit=${PAGE_SIZE}&count=page&cursor=${page.next_cursor}`,
        );
        if (!following.coverage.complete) throw new Error(following.coverage.reason);
        if (!more.isConnected) return;
        loaded += following.hits.length;
        append(following);
      };
      const errors = el("div", {});
      fill(more, page.next_cursor && button("Show more", () => attempt(errors, next)), errors);
    };
    const rank = (/** @type {{id: string}} */ hit) => order.indexOf(hit.id) + 1 || order.length + 1;
    const hits = [...answer.hits].sort((a, b) => rank(a) - rank(b));
    if (pinned && !hits.some((hit) => hit.id === pinned?.id)) hits.unshift(pinned);
    keepingFocus(() => {
      fill(list);
      append({ ...answer, hits });
      fill(
        results,
        notice,
        heading(answer, path),
        ...coverageNotes(answer.coverage, path),
        markedWrong(answer.marked_wrong, "hit", query),
        histogram(answer.counts ?? [], narrow),
        status,
        list,
        hits.length === 0 && el("p", "empty", advice(answer.coverage)),
        more,
      );
    });
  };

  /** @param {string[]} order */
  const verify = async (order) => {
    const own = ++latest;
    fill(status, el("p", "quiet", "Verifying the best candidates…"));
    const path = `v1/search?${asked}&verify=true`;
    const limit = Math.min(MAX_LIMIT, Math.max(PAGE_SIZE, loaded));
    /** @type {Answer} */
    let answer = await call(`${path}&limit=${limit}&interval=minute`);
    // If counting all hits times out, ask for only the first page.
    if (!answer.coverage.complete) answer = await call(`${path}&limit=${limit}&count=page`);
    if (left.aborted || own !== latest) return;
    const obstacle = !answer.hits.some((hit) => hit.verified) && answer.hits[0]?.unverified_because;
    fill(status, obstacle && el("p", "quiet", `Not verified: ${obstacle}.`));
    draw(answer, path, order);
  };

  const offerNewAudio = () => {
    if (list.children.length === 0) return go(asked);
    const again = button("Search again", () => go(asked));
    fill(notice, el("p", "row", el("span", "grow quiet", "More audio is searchable now."), again));
  };

  // Rows do not jump about while someone works through them.
  const marked = () => {
    if (list.querySelector(`[data-hit="${pinned?.id}"] .wrong[aria-pressed="true"]`))
      pinned = undefined;
    const rows = /** @type {HTMLElement[]} */ ([...list.children]);
    return attempt(status, () => verify(rows.map((row) => row.dataset.hit ?? "")));
  };

  /** @param {string} id */
  const showLinked = async (id) => {
    const place = placeOf(id);
    pinned = first.hits.find((hit) => hit.id === id) ?? (await hitAt(place, asked));
    if (left.aborted) return;
    if (!pinned) {
      play(place, `${place.recording} · ${clock(place.start)}`);
      throw new Error("The search no longer finds the linked hit. The player has its place.");
    }
    draw(first, path);
    playRow(pinned.id);
  };

  const path = `v1/search?${asked}`;
  /** @type {Answer} */
  const first = await call(`${path}&limit=${PAGE_SIZE}&count=page`);
  if (left.aborted) return;
  draw(first, path);
  addEventListener("indexed", offerNewAudio, { signal: left });
  if (linked) await attempt(notice, () => showLinked(linked));
  await attempt(status, () => verify([]));
}

/**
 * @param {Answer} answer
 * @param {string} path
 */
function heading(answer, path) {
  const count = `${answer.total_is_lower_bound ? "At least " : ""}${counted(answer.total, "hit")}`;
  return el(
    "div",
    "row",
    el("h2", "grow", `${count} in ${length(answer.coverage.searched_seconds)} of audio`),
    ...(answer.hits.length ? ["csv", "ndjson"] : []).map((format) =>
      el(
        "a",
        { href: `${path}&format=${format}&max_seconds=300`, download: `hits.${format}` },
        `Export ${format.toUpperCase()}`,
      ),
    ),
  );
}

/**
 * @param {string[]} ids
 * @param {number} count how many there are, including those not yet listed
 * @param {string} [path]
 * @returns {HTMLElement}
 */
function undecided(ids, count, path) {
  const rest = el("div", {});
  const next = async () => {
    const after = new URLSearchParams({ undecided_after: ids.at(-1) ?? "" });
    /** @type {Answer} */
    const { coverage } = await call(`${path}&limit=1&count=all&${after}`);
    fill(rest, undecided(coverage.undecided, count - ids.length, path));
  };
  const errors = el("div", {});
  if (ids.length > 0 && ids.length < count)
    fill(
      rest,
      button("List more", () => attempt(errors, next)),
      errors,
    );
  return el("div", {}, ...ids.map((id) => el("p", {}, id)), rest);
}

/**
 * @param {Coverage} coverage
 * @param {string} [path] the search's URL, to ask for more undecided recordings
 */
export function coverageNotes(coverage, path) {
  return [
    !coverage.complete && errorBox(`${coverage.reason}.`),
    coverage.undecided_recordings > 0 &&
      el(
        "details",
        "quiet",
        el(
          "summary",
          {},
          `${counted(coverage.undecided_recordings, "recording")} held back as undecided, because a role is unknown, audio is not indexed or words may be misheard`,
        ),
        undecided(coverage.undecided, coverage.undecided_recordings, path),
      ),
    !!coverage.undated_recordings && el("p", "quiet", undatedText(coverage.undated_recordings)),
    coverage.waiting_seconds > 10 &&
      el(
        "p",
        "quiet",
        `${length(coverage.waiting_seconds)} of audio is still waiting to be indexed.`,
      ),
    coverage.gap_count > 0 &&
      el(
        "details",
        "quiet",
        el(
          "summary",
          {},
          `${counted(coverage.gap_count, "gap")} in which a feed delivered no audio`,
        ),
        ...coverage.gaps.map((gap) => el("p", {}, `${gap.feed}: ${gapText(gap)}`)),
      ),
  ];
}

/** @param {Coverage} coverage */
function advice(coverage) {
  return coverage.searched_seconds > 0
    ? "Nothing was found. Lower the minimum score, under Filters, to see less certain hits."
    : "There is no audio to search. Loosen the filters, drop files here, or add a feed.";
}
