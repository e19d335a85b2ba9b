import { type ComponentType, lazy, type ReactElement, Suspense, useEffect } from "react";
import { playgroundLink } from "../state/settings/link.ts";
import { setNotice, useNotices } from "../state/notices.ts";
import { useSettings } from "../state/settings/playground-settings.ts";
import { currentAddress, flushAddress, useRoute } from "../state/route.ts";
import { CopyButton } from "../ui/copy-button.tsx";
import { ErrorBoundary } from "../ui/error-boundary.tsx";
import { Notice } from "../ui/notice.tsx";
import { loadNewRelease } from "./offline.ts";
import Playground from "./playground/page.tsx";
import "./shell.css";

type Page = { name: string; title: string; View: ComponentType };

/** Only the playground is in the first download. Every page draws its own `<main>`. */
const PAGES: Page[] = [
  { name: "playground", title: "Playground", View: Playground },
  { name: "lessons", title: "Lessons", View: lazy(() => import("./lessons/page.tsx")) },
  { name: "paper", title: "The paper", View: lazy(() => import("./paper/page.tsx")) },
  { name: "data", title: "Your data", View: lazy(() => import("./data/page.tsx")) },
];

export function Shell(): ReactElement {
  const name = useRoute(({ page }) => page);
  const embedded = useSettings(({ embed }) => embed) && name === "playground";
  const { title, View } = PAGES.find((page) => page.name === name) ?? {
    title: "No such page",
    View: NoSuchPage,
  };
  useEffect(() => {
    document.title = `${title} · Uplift Lab`;
    scrollTo(0, 0);
  }, [title]);
  return (
    <>
      {!embedded && <Header current={name} />}
      <ErrorBoundary key={name}>
        <Suspense fallback={<main aria-busy="true" />}>
          <View />
        </Suspense>
      </ErrorBoundary>
      <Notices />
    </>
  );
}

function Header({ current }: { current: string }): ReactElement {
  const backToPlayground = useSettings(playgroundLink);
  return (
    <header className="site-header">
      <a className="brand" href="#/playground">
        <img src="./icon.svg" alt="" width={20} height={20} />
        <span>Uplift Lab</span>
      </a>
      <nav aria-label="Pages">
        {PAGES.map(({ name, title }) => (
          <a
            key={name}
            href={name === "playground" ? backToPlayground : `#/${name}`}
            aria-current={name === current ? "page" : undefined}
            onClick={flushAddress}
          >
            {title}
          </a>
        ))}
      </nav>
      <CopyButton label="Copy link" text={currentAddress} />
    </header>
  );
}

function Notices(): ReactElement | null {
  const notices = Object.entries(useNotices()).filter(([, message]) => message);
  if (notices.length === 0) return null;
  return (
    <section className="site-notices" aria-label="Notices">
      {notices.map(([topic, message]) => (
        <Notice key={topic} action={{ label: "Dismiss", run: () => setNotice(topic, undefined) }}>
          {message}{" "}
          {topic === "release" && (
            <button className="button" type="button" onClick={loadNewRelease}>
              Reload
            </button>
          )}
        </Notice>
      ))}
    </section>
  );
}

function NoSuchPage(): ReactElement {
  return (
    <main className="page-failure">
      <h1>There is no page at this address</h1>
      <p>
        <a href="#/playground">Go to the playground</a>
      </p>
    </main>
  );
}
