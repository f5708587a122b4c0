/** @typedef {{hint: string, take: (files: File[]) => void}} Taker */

/** The last one gets the files. @type {Taker[]} */
const takers = [];

/**
 * Takes the files that are dropped anywhere, instead of whoever took them before.
 * @param {string} hint is shown while they are dragged
 * @param {(files: File[]) => void} take
 * @param {AbortSignal} [left] hands them back
 */
export function onDrop(hint, take, left) {
  const taker = { hint, take };
  takers.push(taker);
  left?.addEventListener("abort", () => takers.splice(takers.indexOf(taker), 1));
}

function hideHint() {
  delete document.body.dataset.drop;
}

addEventListener("dragover", (event) => {
  const taker = takers.at(-1);
  if (taker && event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    document.body.dataset.drop = taker.hint;
  }
});
addEventListener("dragleave", (event) => event.relatedTarget || hideHint());
addEventListener("drop", (event) => {
  hideHint();
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    takers.at(-1)?.take([...event.dataTransfer.files]);
  }
});
