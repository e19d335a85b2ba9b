import "./ui/theme.css";
import "./ui/controls.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { keepOffline, watchForNewRelease } from "./pages/offline.ts";
import { Shell } from "./pages/shell.tsx";

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <Shell />
  </StrictMode>,
);

if (import.meta.env.PROD) {
  watchForNewRelease();
  // It fails without a network or where the browser forbids it, and the page is none the worse.
  keepOffline().catch(() => {});
}
