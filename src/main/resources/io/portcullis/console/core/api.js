import { count } from "./format.js";
import { queryText } from "./router.js";
import { session, signOut } from "./session.js";

const API = new URL("../v1/", document.baseURI).href;
const PATIENCE_MS = 30_000;
const TRANSFER_PATIENCE_MS = 15 * 60_000;

/**
 * @typedef {object} CallOptions
 * @property {Query} [query]
 * @property {object | string} [body] sent as JSON, unless it is text or a Blob
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 * @property {boolean} [slow] allows the time of an import or an export
 * @property {string} [token] a credential to try, in place of the session's
 */

/** A call that was refused, or that got no answer. */
export class Problem extends Error {
  /** @param {{ code: string, detail: string, requestId?: string, problems?: Api.Located[] }} body */
  constructor({ code, detail, requestId, problems = [] }) {
    super(detail);
    this.code = code;
    this.requestId = requestId;
    this.problems = problems;
  }
}

/**
 * Calls the admin API, and fails with a {@link Problem}. A 401 ends the session.
 *
 * @param {string} method
 * @param {string[]} path the segments after /v1
 * @param {CallOptions} [options]
 */
export async function request(method, path, options = {}) {
  const { query = {}, body, signal, slow, token = session.value.token } = options;
  const timeout = AbortSignal.timeout(slow ? TRANSFER_PATIENCE_MS : PATIENCE_MS);
  const type = body instanceof Blob ? "text/csv" : "application/json";
  const response = await fetch(API + path.map(encodeSegment).join("/") + queryText(query), {
    method,
    headers: {
      Authorization: `Bearer ${token}`,
      ...(body !== undefined && { "Content-Type": type }),
      ...options.headers,
    },
    body: body instanceof Blob || typeof body === "string" ? body : JSON.stringify(body),
    signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    redirect: "error",
  }).catch(() => {
    const detail = timeout.aborted ? "The node took too long." : "The node could not be reached.";
    throw new Problem({ code: "no_answer", detail });
  });
  if (response.ok) return response;
  const problem = await problemOf(response);
  if (response.status === 401 && token === session.value.token) {
    signOut(`You were signed out: ${problem.message}.`);
  }
  throw problem;
}

/** @param {string} name */
function encodeSegment(name) {
  // A browser resolves these even when they are escaped, which would address something else.
  if (/^\.{0,2}$/.test(name)) {
    const detail = `A browser cannot address the name "${name}".`;
    throw new Problem({ code: "invalid_request", detail });
  }
  return encodeURIComponent(name);
}

/** @param {Response} response */
async function problemOf(response) {
  const body = await response.json().catch(() => null);
  const detail = `Something in front of the node answered with status ${response.status}.`;
  return new Problem(typeof body?.detail === "string" ? body : { code: "no_answer", detail });
}

/**
 * @param {string[]} path
 * @param {CallOptions} [options]
 * @returns {Promise<any>}
 */
export async function getJson(path, options) {
  return (await request("GET", path, options)).json();
}

/**
 * One entry, with the ETag that guards a change to it.
 *
 * @param {string[]} path
 * @param {AbortSignal} signal
 * @returns {Promise<Api.Entry<any>>}
 */
export async function getEntry(path, signal) {
  const response = await request("GET", path, { signal });
  // A compressing proxy weakens the tag, which If-Match would then never accept.
  const etag = (response.headers.get("ETag") ?? "").replace(/^W\//, "");
  return { name: path.at(-1) ?? "", etag, value: await response.json() };
}

/**
 * Every item of a list of definitions.
 *
 * @param {string[]} path
 * @param {AbortSignal} signal
 * @returns {Promise<any[]>}
 */
export async function getAll(path, signal) {
  const most = 20_000;
  const items = [];
  let cursor;
  do {
    /** @type {Api.Page<unknown>} */
    const page = await getJson(path, { query: { limit: 1000, cursor }, signal });
    items.push(...page.items);
    cursor = page.next;
    if (cursor && items.length >= most) {
      const detail = `The console shows up to ${count(most)} ${path.at(-1)} at once, and there are more.`;
      throw new Problem({ code: "too_many", detail });
    }
  } while (cursor);
  return items;
}

/**
 * Saves an answer as a file. A plain link would not carry the credential.
 *
 * @param {string} fileName
 * @param {string[]} path
 * @param {Query} [query]
 */
export async function downloadFile(fileName, path, query) {
  const response = await request("GET", path, { query, slow: true });
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), PATIENCE_MS);
}
