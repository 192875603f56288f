// Requests to the service.

import { saveFile } from "./dom.js";

const POLL_SECONDS = 1;
const LONGEST_PAUSE_SECONDS = 30;

/** A refusal by the service, or with status 0 no answer at all. */
class ApiError extends Error {
  constructor(status, problem, retryAfter = 0) {
    super(problem.detail);
    this.status = status;
    this.errors = problem.errors ?? [];
    this.parts = problem.parts;
    this.retryAfter = retryAfter;
  }

  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** @returns {never} */
function unreachable() {
  throw new ApiError(0, { detail: "The service cannot be reached. Check the connection." });
}

// By path, the last POST that got no answer. Sent again, it keeps its key and so is done only once.
const unanswered = new Map();

function contentOf(body) {
  const describe = (_, value) =>
    value instanceof File ? [value.name, value.size, value.lastModified] : value;
  return JSON.stringify(body instanceof FormData ? [...body] : body, describe);
}

export class Api {
  constructor(root, key = null) {
    this.root = root;
    this.headers = key ? { Authorization: `Bearer ${key}` } : {};
  }

  async get(path) {
    return (await this.#send("GET", path)).json().catch(unreachable);
  }

  /** One page of a list, from the `next` of the page before it. */
  following(path, next) {
    return this.get(path + new URL(next, location.href).search);
  }

  async post(path, body = undefined) {
    const content = contentOf(body);
    const earlier = unanswered.get(path);
    // `randomUUID` is missing over plain HTTP.
    const fresh = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const key = earlier && earlier.content === content ? earlier.key : fresh;
    unanswered.delete(path);
    try {
      return await this.#change("POST", path, body, { "Idempotency-Key": key });
    } catch (error) {
      if (error.isPassing) unanswered.set(path, { content, key });
      throw error;
    }
  }

  patch(path, body) {
    return this.#change("PATCH", path, body);
  }

  async delete(path) {
    await this.#send("DELETE", path);
  }

  /** A plain link could not carry the key. */
  async download(path, name) {
    saveFile(name, await (await this.#send("GET", path)).blob());
  }

  /** Show a page in a new tab, which is opened at once lest the browser take it for a pop-up. */
  async open(path) {
    if (!this.headers.Authorization) return open(this.root + path, "_blank", "noopener");
    const tab = open("", "_blank");
    try {
      const page = await (await this.#send("GET", path)).blob();
      if (tab) tab.location = URL.createObjectURL(page);
      else saveFile("packet.html", page);
    } catch (error) {
      tab?.close();
      throw error;
    }
  }

  async #change(method, path, body, headers = {}) {
    const isJson = body !== undefined && !(body instanceof FormData);
    if (isJson) headers["Content-Type"] = "application/json";
    const response = await this.#send(method, path, isJson ? JSON.stringify(body) : body, headers);
    return response.json().catch(unreachable);
  }

  async #send(method, path, body = undefined, headers = {}) {
    // With "no-cache" the browser revalidates by ETag, so polling costs a 304.
    const options = { method, body, headers: { ...this.headers, ...headers } };
    const response = await fetch(this.root + path, { ...options, cache: "no-cache" }).catch(
      unreachable,
    );
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    problem.detail ??= `The service answered with status ${response.status}.`;
    throw new ApiError(response.status, problem, Number(response.headers.get("Retry-After")) || 0);
  }
}

export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

export function isUnfinished({ status }) {
  return status === "queued" || status === "running";
}

/**
 * Call `step` until it returns false or `signal` aborts, riding out outages.
 * `onTrouble` hears of each failure, and gets null after each success.
 */
export async function poll(step, onTrouble, signal) {
  let seconds = POLL_SECONDS;
  while (!signal?.aborted) {
    try {
      const again = await step();
      onTrouble(null);
      if (!again) return;
      seconds = POLL_SECONDS;
    } catch (error) {
      onTrouble(error);
      if (!error.isPassing) return;
      seconds = Math.max(error.retryAfter, Math.min(2 * seconds, LONGEST_PAUSE_SECONDS));
    }
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  }
}
