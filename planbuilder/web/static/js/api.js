// Talking to the server. A refusal is thrown as a Refusal, in the page's language.

import { el } from "./dom.js";
import { locale, t } from "./words.js";

export class Refusal extends Error {
  constructor({ message, key = "", line = null }, status = 0) {
    super(message);
    Object.assign(this, { key, line, status });
  }
}

async function send(route, body, file) {
  const options = {};
  if (body) {
    const json = new Blob([JSON.stringify(body)], { type: "application/json" });
    Object.assign(options, { method: "POST", body: json });
    if (file) {
      options.body = new FormData();
      options.body.append("body", json);
      options.body.append("file", file);
    }
  }
  const response = await fetch(`/api/${route}?language=${locale.language}`, options).catch(() => {
    throw new Refusal({ message: t("no_server") });
  });
  if (!response.ok) throw new Refusal((await response.json()).error, response.status);
  return response;
}

/** Told here, since a browser shows an upload that was cut short as a lost connection. */
function checkSize(file) {
  const limit = locale.uploadBytes;
  if (file?.size > limit) throw new Refusal({ message: t("huge_upload", { limit: limit / 1e6 }) });
}

export async function ask(route, body, file) {
  checkSize(file);
  return (await send(route, body, file)).json();
}

export async function askBlob(route, body, file) {
  checkSize(file);
  return (await send(route, body, file)).blob();
}

export async function download(route, body, file) {
  checkSize(file);
  const response = await send(route, body, file);
  const header = response.headers.get("Content-Disposition");
  const name = header.match(/filename\*=UTF-8''(.+)/)?.[1] ?? header.match(/filename="?([^";]+)/)[1];
  handOver(await response.blob(), decodeURIComponent(name));
}

export function handOver(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs one task at a time. Of those that come meanwhile, only the last is run. */
export function latestOnly() {
  let waiting = null;
  let isBusy = false;
  return async (task) => {
    waiting = task;
    if (isBusy) return;
    isBusy = true;
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await next();
      }
    } finally {
      isBusy = false;
    }
  };
}
