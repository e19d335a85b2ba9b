import { type CSSProperties, type ReactElement, useState } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { withMargin } from "../../../charts/format.ts";
import { TUNING, tuning } from "../../../compute/paper/plane.ts";
import { extent } from "../../../core/arrays.ts";
import { fixed, marginOf } from "../../../core/format.ts";
import { useFresh } from "../../../state/paper/runs.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { Select } from "../../../ui/select.tsx";
import { meanOfSets } from "../findings/finding.ts";
import { bestPoint, GRID_ROWS, type GridPoint, isPapersChoice, tuningGrid } from "../findings/plane.ts";
import { resultLink } from "../links.ts";
import { STYLES } from "../methods.ts";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";

function rowName({ method, rho }: Pick<GridPoint, "method" | "rho">): string {
  return method === "cts" ? "CTS" : `rho ${rho}`;
}

export function TuningGrid({ topic, grid }: { topic: Topic; grid: GridPoint[][] }): ReactElement {
  const [part, setPart] = useState("0.5");
  const fresh = tuningGrid(useFresh("tuning"));
  const known = grid.flat().filter(({ values }) => values.size > 0);
  const estimates = known.map(({ values }) => meanOfSets(values));
  const [low, high] = extent(estimates.map(({ value }) => value));
  const margins = extent(estimates.map(marginOf)).map((margin) => fixed(margin, 2));
  const best = [bestPoint(grid, "ucts"), bestPoint(grid, "cts")];
  const tile = (point: GridPoint, again: GridPoint): ReactElement => {
    const { method, rho, minSplit, values } = point;
    const estimate = meanOfSets(values);
    const marks = [
      isPapersChoice(point) && "the paper’s choice",
      best.includes(point) && "the best here",
    ].filter(Boolean);
    return (
      <a
        href={resultLink(method, 1, { minSplit, ...(method === "ucts" && { rho }) })}
        title={[withMargin(estimate), ...marks].join(", ")}
        data-choice={isPapersChoice(point) || undefined}
        style={
          {
            "--tint": STYLES[method].colour,
            "--depth": ((estimate.value - low) / (high - low)) ** 2,
          } as CSSProperties
        }
      >
        {best.includes(point) ? <strong>★{fixed(estimate.value, 2)}</strong> : fixed(estimate.value, 2)}
        {again.values.size > 0 && <small className="again">{fixed(meanOfSets(again.values).value, 2)}</small>}
      </a>
    );
  };
  return (
    <Section
      topic={topic}
      claim={`Judged by the truth on ${TUNING.sets} training sets, the best settings are rho 0.5 with min_split 80 for UCTS, and min_split 80 for CTS.`}
      notes={
        <p>
          The paper gives neither its grid nor mtry for this model. We try one feature at each split, and grow{" "}
          {TUNING.ntree} trees. Figures 2 and 3 use other training sets than these.
        </p>
      }
    >
      <Figure
        name="tuning-grid"
        height="auto"
        title="True value at each setting"
        subtitle={`Stored results. Mean of ${TUNING.sets} training sets, with 95% margins from ${margins[0]} to ${margins[1]}. A frame marks the paper’s choice, and ★ the best here. Choose a tile to open it in the playground. Means from “Run here” appear in italics.`}
      >
        <table className="paper-table tuning-grid">
          <thead>
            <tr>
              <th scope="col" rowSpan={2}>
                UCTS
              </th>
              <th scope="colgroup" colSpan={TUNING.minSplits.length}>
                Smallest group (min_split)
              </th>
            </tr>
            <tr>
              <ColumnHeads names={TUNING.minSplits} />
            </tr>
          </thead>
          <tbody>
            {grid.map((row, at) => (
              <tr key={at}>
                <th scope="row">{rowName(row[0])}</th>
                {row.map((point, column) => (
                  <td key={column}>{point.values.size > 0 ? tile(point, fresh[at][column]) : "–"}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Figure>

      <RunPanel
        simulation="tuning"
        label="the tuning grid"
        cells={tuning.cells}
        isChosen={({ rho }) => part === "all" || rho === Number(part)}
      >
        <Select
          label="Row"
          choices={[
            { value: "all", label: "All" },
            ...GRID_ROWS.map((row) => ({ value: String(row.rho), label: rowName(row) })),
          ]}
          value={part}
          onChange={setPart}
        />
      </RunPanel>
    </Section>
  );
}
