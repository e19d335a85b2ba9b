import type { ReactElement } from "react";
import { Select } from "../../ui/select.tsx";
import { type Address, lessonLink } from "./address.ts";
import { COURSE } from "./course.ts";

function linkTo(address: Address, lesson: number, step: number): string {
  return lessonLink({ ...address, lesson, step, value: undefined });
}

/** All the lessons, with the steps of the open one. */
export function Contents({ address }: { address: Address }): ReactElement {
  return (
    <nav className="contents" aria-label="Lessons">
      <p>
        <strong>Who should get a discount?</strong> Uplift modeling in about half an hour, on a simulated
        shop.
      </p>
      <ol>
        {COURSE.map(({ name, title, terms, steps }, lesson) => (
          <li key={name} data-open={lesson === address.lesson ? "" : undefined}>
            <a href={linkTo(address, lesson, 0)}>{title}</a>
            {terms && <p className="terms">{terms.join(" · ")}</p>}
            {lesson === address.lesson && (
              <ol>
                {steps.map(({ claim }, step) => (
                  <li key={claim}>
                    <a
                      href={linkTo(address, lesson, step)}
                      aria-current={step === address.step ? "step" : undefined}
                    >
                      {claim}
                    </a>
                  </li>
                ))}
              </ol>
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}

/** A short way to another lesson, where the contents are not in view: on a phone and on a projector. */
export function LessonMenu({ address }: { address: Address }): ReactElement {
  return (
    <Select
      label="Lesson"
      value={address.lesson}
      choices={COURSE.map(({ title }, value) => ({ value, label: `${value + 1}. ${title}` }))}
      onChange={(lesson) => location.assign(linkTo(address, lesson, 0))}
    />
  );
}
