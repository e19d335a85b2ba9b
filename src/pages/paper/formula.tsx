import { renderToString } from "katex";
import "katex/dist/katex.min.css";
import { type ReactElement, useMemo } from "react";

/** Typeset mathematics. `tex` is always our own text, never a user's. */
export function Formula({ tex, block = false }: { tex: string; block?: boolean }): ReactElement {
  // Inline mode lets a long formula break across a phone's lines.
  const html = useMemo(
    () => ({ __html: renderToString(block ? `\\displaystyle ${tex}` : tex) }),
    [tex, block],
  );
  return <span className={block ? "formula block" : "formula"} dangerouslySetInnerHTML={html} />;
}
