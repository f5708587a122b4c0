/**
 * Fetches from the server, and throws an error that a person can read. Its cause is the status.
 * @param {string} path
 * @param {RequestInit} [request]
 */
export async function send(path, request) {
  const response = await fetch(path, request).catch(() => {
    throw new Error("The server does not answer. Check that it is running.");
  });
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    const detail = problem.detail ?? `The server answered with status ${response.status}.`;
    throw new Error(detail, { cause: response.status });
  }
  return response;
}

/**
 * @template T
 * @param {string} path
 * @param {string} [method]
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function call(path, method = "GET", body = undefined) {
  const response = await send(path, { method, body: body && JSON.stringify(body) });
  return JSON.parse((await response.text()) || "null");
}

/**
 * Runs some work now, and then every two seconds while the page is visible.
 * @param {() => Promise<void>} work
 * @param {AbortSignal} [left]
 */
export async function repeat(work, left) {
  await work();
  while (!left?.aborted) {
    await new Promise((resolve) => setTimeout(resolve, 2000));
    if (!document.hidden && !left?.aborted) await work();
  }
}
