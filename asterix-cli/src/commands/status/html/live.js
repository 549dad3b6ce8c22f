// Keeps the page up to date, and says so when it cannot: an old "OK" must not pass for a new one.

const EVERY_MS = 2000;
const PATIENCE_MS = 5000;

const lost = /** @type {HTMLElement} */ (document.getElementById("lost"));
let lastAnswer = new Date();

/** @returns {Promise<Document>} */
async function fetchPage() {
  const response = await fetch(location.href, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/** @param {Document} page */
function show(page) {
  const main = page.querySelector("main");
  if (!main || !page.getElementById("lost")) throw new Error("another program has answered");
  for (const shown of document.querySelectorAll("details")) {
    page.getElementById(shown.id)?.toggleAttribute("open", shown.open);
  }
  document.querySelector("main")?.replaceWith(main);
  document.title = page.title;
}

/** @returns {Promise<void>} */
async function refresh() {
  try {
    show(await fetchPage());
    lastAnswer = new Date();
    lost.hidden = true;
  } catch {
    const time = lastAnswer.toISOString().slice(0, 19).replace("T", " ");
    lost.textContent = `Connection lost: asterix has not answered since ${time} UTC. This page is out of date.`;
    lost.hidden = false;
    document.title = "CONNECTION LOST";
  }
  setTimeout(refresh, EVERY_MS);
}

setTimeout(refresh, EVERY_MS);
