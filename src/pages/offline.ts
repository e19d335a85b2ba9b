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

/** Keeps the whole site for use without a network. A new release replaces the kept one. */
export async function keepOffline(): Promise<void> {
  // Plain http has no service workers. A page that embeds one chart has not asked for the whole site.
  if (!("serviceWorker" in navigator) || window !== top) return;
  await firstResult();
  const registration = await navigator.serviceWorker.register("./sw.js");
  await registration.update();
}
