import { Problem, request } from "./api.js";
import { reloadAll } from "./loading.js";
import { notify } from "./notices.js";

const WAIT_SECONDS = 20;

/**
 * A call that changes something.
 *
 * @typedef {import("./api.js").CallOptions & { method: string, path: string[] }} Write
 */

/**
 * Headers that refuse a write if the entry has changed since it was read, or for a new one, exists.
 *
 * @param {{ etag: string } | undefined} entry
 * @returns {Record<string, string>}
 */
export function unchangedSince(entry) {
  return entry ? { "If-Match": entry.etag } : { "If-None-Match": "*" };
}

/**
 * What a write would do.
 *
 * @param {Write} write
 * @returns {Promise<Api.Written>}
 */
export async function dryRun({ method, path, ...options }) {
  const query = { ...options.query, dryRun: true };
  return (await send({ method, path, ...options, query })).json();
}

/**
 * Makes a write, says whether every node has it, and reloads what is on screen.
 *
 * @param {Write} write
 * @param {string} done such as "Saved the role editor"
 * @param {string} [reason] for the change log
 * @returns {Promise<Api.Written>}
 */
export async function commit(write, done, reason) {
  const headers = { ...write.headers, Prefer: `wait=${WAIT_SECONDS}` };
  try {
    const response = await send({ ...write, headers, query: { ...write.query, reason } });
    const written = await response.json();
    announce(written, done);
    return written;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.code === "no_answer") {
      error.message += " The change may or may not have been stored: check before you repeat it.";
    }
    if (error.code !== "unconfirmed") throw error;
    warnOfUnconfirmed(done, "Some nodes");
    return {};
  } finally {
    reloadAll();
  }
}

/** @param {Write} write */
async function send({ method, path, ...options }) {
  try {
    return await request(method, path, options);
  } catch (error) {
    if (error instanceof Problem && error.code === "precondition_failed") {
      error.message = options.headers?.["If-Match"]
        ? "Someone else changed this after you opened it, so nothing was saved. Open it again to see their change."
        : "That name is taken. Choose another.";
    }
    throw error;
  }
}

/**
 * @param {Api.Written} written
 * @param {string} done
 */
function announce({ pending, changed, revision }, done) {
  if (pending) {
    warnOfUnconfirmed(done, pending.join(", "));
  } else if (changed) {
    notify({ tone: "good", title: done, text: `Revision ${revision} is in force on every node.` });
  } else {
    notify({ tone: "good", title: "Nothing to change", text: "It was already so." });
  }
}

/**
 * @param {string} done
 * @param {string} nodes
 */
function warnOfUnconfirmed(done, nodes) {
  const text = `${done}. ${nodes} may decide on the old policy for up to one lease.`;
  notify({ tone: "warn", title: "Stored, but not confirmed on every node", text });
}
