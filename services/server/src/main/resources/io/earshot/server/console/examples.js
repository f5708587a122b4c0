/** @import {Place} from "./types.js" */
import { send } from "./api.js";
import { pathOf } from "./facts.js";

/** @typedef {{clip: Blob, name: string}} Example */

/** What the page "By example" searches for. @type {Example[]} */
export const examples = [];

/**
 * Searches for clips. On that page they join the other examples, and elsewhere they replace them.
 * @param {Example[]} clips
 */
export function searchLike(...clips) {
  if (!isOpen()) examples.length = 0;
  examples.push(...clips);
  showExamples();
}

/**
 * Searches for a range of a recording, as a clip.
 * @param {Omit<Place, "id">} place
 * @param {string} name
 */
export async function searchLikePlace(place, name) {
  const range = `start=${place.start}&end=${place.end}&channel=${place.channel}`;
  const audio = await send(`${pathOf(place.recording)}/audio?${range}`);
  searchLike({ clip: await audio.blob(), name });
}

function isOpen() {
  return /^#\/like\b/.test(location.hash);
}

export function showExamples() {
  if (isOpen()) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = "#/like";
}
