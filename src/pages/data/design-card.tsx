import type { ReactElement } from "react";
import type { Review } from "../../core/analysis/setup/review.ts";
import { choose } from "../../state/data/files.ts";
import { useWork } from "../../state/data/work.ts";
import { Select } from "../../ui/select.tsx";
import type { ColumnPreview } from "../../workers/data-messages.ts";
import { AmountField } from "./amount-field.tsx";
import { Fold } from "./fold.tsx";
import { quoted, typeset } from "../../compute/data/words/phrases.ts";

const IN_THE_FOLD = ["cluster", "strata", "propensity", "count", "cap", "shares"] as const;
/** No column has either name. */
const [GUESS, NONE] = [" ", ""];

type ColumnChoiceProps = {
  label: string;
  term: string;
  names: string[];
  /** What the user said, if anything, and what the set-up has. */
  chosen: string | null | undefined;
  used: string | undefined;
  onChange: (chosen: string | null | undefined) => void;
};

function ColumnChoice({ label, term, names, chosen, used, onChange }: ColumnChoiceProps): ReactElement {
  const choices = [
    { value: GUESS, label: chosen === undefined ? `Guessed: ${used ?? "none"}` : "Guess" },
    { value: NONE, label: "None" },
    ...names.map((name) => ({ value: name, label: name })),
  ];
  return (
    <Select
      {...{ label, term, choices }}
      value={chosen === undefined ? GUESS : (chosen ?? NONE)}
      onChange={(value) => onChange(value === GUESS ? undefined : value || null)}
    />
  );
}

function readingOf({ setup, warnings, concerns }: Review): string[] {
  const told = warnings.filter(({ kind }) => kind === "reading").map(({ message }) => typeset(message));
  const isUneven = concerns.some(({ kind }) => kind === "imbalance");
  return [
    ...told,
    ...(setup.cluster
      ? [
          `Whole groups of ${quoted(setup.cluster)} got one treatment, so the intervals will count groups, and not people.`,
        ]
      : []),
    ...((setup.cluster ?? setup.strata ?? setup.propensity)
      ? []
      : [
          isUneven
            ? "Person by person, though perhaps not with the same chances for all."
            : "By a plain coin toss for each person, as far as the file shows.",
        ]),
    ...(setup.cap === undefined
      ? []
      : [`A ${quoted(setup.response)} above ${setup.cap} counts as ${setup.cap}.`]),
  ];
}

/** Says how the experiment seems to have been run, with every control for that one click away. */
export function DesignCard({ review, columns }: { review: Review; columns: ColumnPreview[] }): ReactElement {
  const choices = useWork((work) => work.choices);
  const { setup } = review;
  const others = columns.filter(({ name }) => name !== setup.treatment && name !== setup.response);
  const strata = [setup.strata ?? []].flat();
  const roles = [choices.cluster, choices.propensity, choices.count, ...(choices.strata ?? [])];
  const free = (own: string | null | undefined, kind?: ColumnPreview["kind"]): string[] =>
    others
      .filter(
        (column) =>
          column.name === own || (!roles.includes(column.name) && column.kind === (kind ?? column.kind)),
      )
      .map(({ name }) => name);
  const role = (name: "cluster" | "propensity" | "count", label: string, kind?: "number"): ReactElement => (
    <ColumnChoice
      label={label}
      term={name}
      names={free(choices[name], kind)}
      chosen={choices[name]}
      used={setup[name]}
      onChange={(chosen) => choose({ [name]: chosen })}
    />
  );
  const chosenStrata = choices.strata ?? [];
  const setStratum = (at: number, name: string | null): void =>
    choose({ strata: chosenStrata.toSpliced(at, 1, ...(name ? [name] : [])) });
  const shares = new Map(choices.shares);
  const setShare = (arm: string, share: number | undefined): void =>
    choose({ shares: [...shares.set(arm, share ?? 0)].filter(([, each]) => each !== 0) });
  return (
    <section className="card">
      <h2>How the treatments were given</h2>
      {review.arms.length > 0 && (
        <ul className="facts">
          {readingOf(review).map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      <Fold
        summary="Change: groups, shares, counts or a cap"
        startsOpen={IN_THE_FOLD.some((name) => choices[name] !== undefined)}
      >
        <div className="roles">
          {role("cluster", "Assigned in whole groups of")}
          {role("propensity", "Chance of their own treatment", "number")}
          <ColumnChoice
            label="Shares were fixed within"
            term="strata"
            names={free(chosenStrata[0])}
            chosen={choices.strata && (chosenStrata[0] ?? null)}
            used={strata[0]}
            onChange={(chosen) =>
              chosen ? setStratum(0, chosen) : choose({ strata: chosen === null ? [] : undefined })
            }
          />
          {chosenStrata.map((_, before) => (
            <Select
              key={before}
              label="And within"
              term={`strata ${before + 2}`}
              choices={[NONE, ...free(chosenStrata[before + 1])].map((value) => ({
                value,
                label: value || "Nothing more",
              }))}
              value={chosenStrata[before + 1] ?? NONE}
              onChange={(name) => setStratum(before + 1, name)}
            />
          ))}
          {role("count", "People that a row stands for", "number")}
          {(!review.isYesNo || choices.cap !== undefined) && (
            <AmountField
              label="Largest response that counts (cap)"
              placeholder="None"
              value={choices.cap}
              onChange={(cap) => choose({ cap })}
            />
          )}
        </div>
        {setup.arms.length > 1 && (
          <fieldset className="amounts">
            <legend>
              Planned shares{" "}
              <span className="muted">
                in any unit. Give all, and the observed shares are tested against them
              </span>
            </legend>
            {setup.arms.map((arm) => (
              <AmountField
                key={`${setup.treatment} ${arm}`}
                prefix="Planned share of"
                label={arm}
                placeholder="None"
                value={shares.get(arm)}
                onChange={(share) => setShare(arm, share)}
              />
            ))}
          </fieldset>
        )}
      </Fold>
    </section>
  );
}
