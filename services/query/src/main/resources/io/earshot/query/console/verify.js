import { call } from "./api.js";
import { el, fill } from "./dom.js";
import { hitRow, scoreBadge } from "./hits.js";

/** @import {Answer} from "./types.js" */

/**
 * Has the best candidates verified, and brings the hits that are shown up to date. Rows stay where
 * they are, since someone may be about to click on one.
 * @param {URLSearchParams} asked
 * @param {HTMLElement} list
 * @param {HTMLElement} status
 */
export async function verifyShown(asked, list, status) {
  const least = Number(asked.get("min_score") ?? 0.5);
  const again = new URLSearchParams(asked);
  again.delete("order");
  again.set("min_score", "0");
  fill(status, el("p", "quiet", "Verifying the best candidates…"));
  /** @type {Answer} */
  const { hits } = await call(`v1/search?${again}&verify=true`);
  const rows = /** @type {HTMLElement[]} */ ([...list.children]);
  const verified = hits.filter((hit) => hit.verified);
  for (const hit of hits.filter((each) => each.verified || each.templates)) {
    const finder = hit.verified ? "Found by verifying" : "Found by templates";
    const row = rows.find((each) => each.dataset.hit === hit.id);
    row?.querySelector(".badge")?.replaceWith(scoreBadge(hit));
    row?.classList.toggle("rejected", hit.score < least);
    if (!row && hit.score >= least && (hit.first_pass_score ?? 0) < least)
      list.append(hitRow(hit, asked.get("q")?.trim() ?? "", finder));
  }
  const obstacle = verified.length === 0 && rows.length > 0 && hits[0]?.unverified_because;
  fill(status, obstacle && el("p", "quiet", `Not verified: ${obstacle}.`));
}
