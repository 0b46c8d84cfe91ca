/**
 * Keeps the page of a running run up to date. Unlike a reload, it leaves the reader's focus and
 * scroll alone, can be paused, and announces only a change of state.
 */
export const LIVE_SCRIPT = `
const region = document.getElementById("live");
const status = document.getElementById("live-status");
const pause = document.getElementById("live-pause");
let shown = region.innerHTML;

async function refresh() {
  const reply = await fetch(location.href, { redirect: "error" });
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  const fresh = page.getElementById("live");
  const words = page.getElementById("live-status").textContent;
  if (status.textContent !== words) {
    status.textContent = words;
  }
  if (region.contains(document.activeElement)) {
    return true;
  }
  if (fresh.innerHTML !== shown) {
    shown = fresh.innerHTML;
    region.replaceChildren(...fresh.childNodes);
  }
  return page.getElementById("live-pause") !== null;
}

async function watch() {
  const goesOn = pause.checked || document.hidden || (await refresh().catch(() => true));
  pause.disabled = !goesOn;
  if (goesOn) {
    setTimeout(watch, 3000);
  }
}

pause.parentElement.hidden = false;
setTimeout(watch, 3000);
`;
