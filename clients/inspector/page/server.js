// All addresses are relative, and so carry the token.

/** @import {Action, Notice} from "./types.js" */

/** @type {Promise<unknown>} */
let sent = Promise.resolve();

/**
 * Actions arrive in the order in which they were made. What comes of them is in the news.
 * @param {Action} action
 */
export function act(action) {
  sent = sent.then(() => fetch("action", { method: "POST", body: JSON.stringify(action) })).catch(console.error);
}

export function cancel() {
  fetch("cancel", { method: "POST" }).catch(console.error);
}

/**
 * Follows the news until the server has gone.
 * @param {(notices: Notice[]) => void} show
 * @returns {Promise<void>}
 */
export async function follow(show) {
  // A browser may break off a request, as when the machine wakes up.
  for (let version = 0, failures = 0; failures < 4; ) {
    /** @type {{version: number, notices: Notice[]} | null} */
    const news = await fetch(`news/${version}`)
      .then((answer) => answer.json())
      .catch(() => null);
    failures = news ? 0 : failures + 1;
    version = news?.version ?? version;
    if (news) show(news.notices);
    // Lets the calls of a scan gather.
    await new Promise((resume) => setTimeout(resume, 30 + 300 * failures));
  }
}
