// Part of sw.js. A new release's service worker deletes the old release's files when it takes over.
// So it waits until a tab of its own release asks it to, and no other tab is open.
addEventListener("message", (event) => {
  if (event.data !== "take over") return;
  const takeOverIfAlone = async () => {
    const tabs = await clients.matchAll({ type: "window", includeUncontrolled: true });
    if (tabs.filter(({ url }) => url.startsWith(registration.scope)).length === 1) await skipWaiting();
  };
  event.waitUntil(takeOverIfAlone());
});
