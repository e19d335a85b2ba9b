import { type ReactElement, useEffect, useId, useLayoutEffect, useRef, useState } from "react";
import { GLOSSARY, textParts } from "./glossary.ts";

const SCREEN_EDGE = 8;

/** A word whose meaning opens on hover, focus and tap. */
function Term({ words, term }: { words: string; term: string }): ReactElement {
  const id = useId();
  const [open, setOpen] = useState(false);
  const holder = useRef<HTMLSpanElement>(null);
  const tip = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (!open) return;
    const overhang =
      holder.current!.getBoundingClientRect().left +
      tip.current!.offsetWidth +
      SCREEN_EDGE -
      document.body.clientWidth;
    tip.current!.style.left = `${-Math.max(0, overhang)}px`;
  }, [open]);
  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("keydown", ({ key }) => key === "Escape" && setOpen(false), { signal });
    addEventListener(
      "pointerdown",
      ({ target }) => !holder.current!.contains(target as Node) && setOpen(false),
      { signal },
    );
    return () => listening.abort();
  }, [open]);
  return (
    <span
      ref={holder}
      className="glossary-term"
      onPointerEnter={({ pointerType }) => pointerType === "mouse" && setOpen(true)}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setOpen(false)}
    >
      <button
        type="button"
        aria-describedby={id}
        onClick={() => setOpen(true)}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      >
        {words}
      </button>
      <span ref={tip} id={id} role="tooltip" hidden={!open}>
        {GLOSSARY[term]}
      </span>
    </span>
  );
}

/** Text with its glossary marks made live. */
export function Prose({ text }: { text: string }): ReactElement {
  return (
    <>
      {textParts(text).map(({ words, term }, at) =>
        term ? <Term key={at} words={words} term={term} /> : words,
      )}
    </>
  );
}
