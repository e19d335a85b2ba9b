import { type ReactElement, useEffect, useEffectEvent, useLayoutEffect, useRef } from "react";
import { teachingPool } from "../../state/playground/answers.ts";
import { flushAddress } from "../../state/route.ts";
import { LARGEST_SEED } from "../../state/settings/data-settings.ts";
import { playgroundLink } from "../../state/settings/link.ts";
import { type LinkForm, useLink } from "../../state/use-link.ts";
import { Button } from "../../ui/button.tsx";
import { useMedia } from "../../ui/use-media.ts";
import { type Address, lessonLink, readAddress, stepAt, turned } from "./address.ts";
import { Card, cardRunner } from "./card.tsx";
import { Contents, LessonMenu } from "./contents.tsx";
import { COURSE } from "./course.ts";
import { settingsAt } from "./lesson.ts";
import "./lessons.css";

const TURNS: Record<string, -1 | 1> = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

const LINK: LinkForm<Address> = {
  noticeKey: "lesson link",
  read(route) {
    const { address, notice } = readAddress(route);
    return [address, notice];
  },
  write: lessonLink,
};

/** Arrow keys turn the cards, unless a control is using them. A presenter's clicker sends Page Up and Page Down. */
function useTurningKeys(address: Address): void {
  const turn = useEffectEvent((event: KeyboardEvent): void => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey, defaultPrevented } = event;
    const taken = key.startsWith("Page") ? !address.present : (target as Element).matches("input, select");
    const next = key in TURNS && turned(address, TURNS[key]);
    if (!next || taken || defaultPrevented || altKey || ctrlKey || metaKey || shiftKey) return;
    event.preventDefault();
    flushAddress();
    location.assign(lessonLink(next));
  });
  useEffect(() => {
    addEventListener("keydown", turn);
    return () => removeEventListener("keydown", turn);
  }, []);
}

export default function Lessons(): ReactElement {
  const [address, change] = useLink(LINK);
  const { lesson, step, seed, present } = address;
  const value = address.value ?? stepAt(address).action.start;
  const busy = cardRunner.use(({ status }) => status === "running" || status === "idle");
  const [previous, next] = [turned(address, -1), turned(address, 1)];
  const card = `${lesson}/${step}`;
  // With no room beside the card, the contents follow it.
  const narrow = useMedia("(max-width: 66rem)");
  useTurningKeys(address);
  useLayoutEffect(
    () => () => {
      cardRunner.cancel();
      teachingPool.release();
    },
    [],
  );

  const cardBefore = useRef(card);
  useEffect(() => {
    if (cardBefore.current === card) return;
    cardBefore.current = card;
    scrollTo(0, 0);
    document.getElementById("claim")!.focus({ preventScroll: true });
  }, [card]);

  return (
    <main className="lessons" aria-busy={busy} data-present={present ? "" : undefined}>
      {!narrow && <Contents address={address} />}
      <div className="lesson">
        <div className="lesson-bar">
          <LessonMenu address={address} />
          <p className="muted">
            <span>
              Lesson {lesson + 1}: {COURSE[lesson].title} ·{" "}
            </span>
            Step {step + 1} of {COURSE[lesson].steps.length}
          </p>
          <Button className="present" aria-pressed={present} onClick={() => change({ present: !present })}>
            Present
          </Button>
        </div>
        <Card key={card} {...{ lesson, step, value, seed }} onValue={(to) => change({ value: to })} />
        <div className="lesson-more">
          <span className="muted">Simulated customers, sample {seed}</span>
          <Button onClick={() => change({ seed: (seed % LARGEST_SEED) + 1 })}>New sample</Button>
          <a
            className="button"
            href={playgroundLink(settingsAt(stepAt(address), value, seed))}
            onClick={flushAddress}
          >
            Open in the playground
          </a>
        </div>
        <nav className="lesson-turns" aria-label="Cards">
          {previous && (
            <a className="button" href={lessonLink(previous)} rel="prev" onClick={flushAddress}>
              ← Back
            </a>
          )}
          <a
            className="button primary"
            href={next ? lessonLink(next) : "#/data"}
            rel="next"
            onClick={flushAddress}
          >
            {next ? (next.step === 0 ? "Next lesson →" : "Next →") : "Now try your own data →"}
          </a>
        </nav>
      </div>
      {narrow && <Contents address={address} />}
    </main>
  );
}
