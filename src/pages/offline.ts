import { setNotice } from "../state/notices.ts";
import { currentAddress, useRoute } from "../state/route.ts";
import { WORKER_NOT_LOADED } from "../workers/serve.ts";

/** The page has shown its first result, so nothing that it waits for will queue behind the rest of the site. */
function firstResult(): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (!document.querySelector('main:not([aria-busy="true"])')) return;
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(look);
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
    look();
  });
}

/** A script's name changes with its contents and with all that it loads, so the first one names the release. */
function releaseOf(page: Document): string | null | undefined {
  return page.querySelector('script[type="module"][src*="assets/"]')?.getAttribute("src");
}

/** Offers to reload if the server has another release than this tab's, and says whether it has. */
async function offerNewRelease(): Promise<boolean> {
  if (!navigator.onLine) return false;
  const html = await fetch("./", { cache: "no-cache" })
    .then((response) => response.text())
    .catch(() => "");
  const served = releaseOf(new DOMParser().parseFromString(html, "text/html"));
  if (!served || served === releaseOf(document)) return false;
  setNotice("release", "A new release of Uplift Lab is ready.");
  return true;
}

export function watchForNewRelease(): void {
  for (const failure of ["vite:preloadError", WORKER_NOT_LOADED]) addEventListener(failure, offerNewRelease);
  document.addEventListener("visibilitychange", () => document.hidden || offerNewRelease());
  useRoute.subscribe(({ page }, before) => page === before.page || offerNewRelease());
}

export function loadNewRelease(): void {
  // The folder's address goes to the network, where that of index.html gives the kept page.
  if (location.pathname.endsWith("/")) return location.reload();
  location.replace(currentAddress().replace("/index.html", "/"));
}

/** Keeps the whole site for use without a network. A new release replaces the kept one when no tab needs that. */
export async function keepOffline(): Promise<void> {
  // Plain http has no service workers. A page that embeds one chart has not asked for the whole site.
  if (!("serviceWorker" in navigator) || window !== top) return;
  await firstResult();
  const registration = await navigator.serviceWorker.register("./sw.js");
  await registration.update();
  const { installing } = registration;
  if (installing) await new Promise((resolve) => installing.addEventListener("statechange", resolve));
  if (registration.waiting && !(await offerNewRelease())) registration.waiting?.postMessage("take over");
}
