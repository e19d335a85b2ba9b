import { setNotice } from "../state/notices.ts";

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

function announceUpdates(registration: ServiceWorkerRegistration): void {
  const watch = (): void => {
    const { installing } = registration;
    installing?.addEventListener("statechange", () => {
      if (installing.state === "installed" && registration.active)
        setNotice("release", "A new release of Uplift Lab is ready. Reload the page to use it.");
    });
  };
  registration.addEventListener("updatefound", watch);
  watch();
}

/**
 * Keeps the whole site for use without a network. A new release is fetched in the background, and takes
 * over at the next load: taking over sooner would remove scripts that the open page may still need.
 */
export async function keepOffline(): Promise<void> {
  // Plain http has no service workers, and the site works there as any other does.
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  if (!workers) return;
  const known = workers.controller && (await workers.getRegistration());
  if (known?.waiting) {
    workers.addEventListener("controllerchange", () => location.reload());
    known.waiting.postMessage({ type: "SKIP_WAITING" });
    return;
  }
  if (known) announceUpdates(known);
  await firstResult();
  // A page that embeds one chart has not asked for the whole site.
  if (window !== top) return;
  await (known ? known.update() : workers.register("./sw.js"));
}
