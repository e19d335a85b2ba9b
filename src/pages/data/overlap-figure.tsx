import type { ReactElement } from "react";
import { Chart, type Mark } from "../../charts/chart.tsx";
import { Figure } from "../../charts/figure.tsx";
import { armLegend } from "../../charts/legend.tsx";
import { armColour } from "../../charts/palette.ts";
import { linearAxis } from "../../charts/scales.ts";
import type { Overlap } from "../../core/analysis/overlap.ts";
import { people, quoted } from "../../compute/data/words/phrases.ts";
import { percent, showCount } from "../../core/format.ts";

const SOURCES: Record<Overlap["source"], string> = {
  strata: "the share in their stratum",
  given: "as the file gives it",
  estimated: "estimated from the features",
};

/** In each bin, the treatments' bars stand side by side, in the key's order. */
function bars(counts: number[][]): Mark {
  return {
    y: [0, ...counts.flat()],
    draw({ x, y }) {
      const bin = x(1 / counts[0].length) - x(0);
      const width = (0.9 * bin) / counts.length;
      return counts.map((own, arm) => (
        <path
          key={arm}
          fill={armColour(arm)}
          d={own
            .map((size, at) =>
              size > 0
                ? `M${(at + 0.05) * bin + arm * width} ${y(0)}V${Math.min(y(size), y(0) - 1)}h${width}V${y(0)}z`
                : "",
            )
            .join("")}
        />
      ));
    },
  };
}

export function OverlapFigure({
  overlap,
  arms,
  isEnough,
}: {
  overlap: Overlap;
  arms: string[];
  isEnough: boolean;
}): ReactElement {
  const { counts, leftOut, source, chanceOf } = overlap;
  const chance = `Chance of ${chanceOf === "treatment" ? quoted(arms[1]) : "the treatment that they got"}`;
  const bins = counts[0].length;
  const spans = counts.map((own, arm) => {
    const [first, last] = [own.findIndex((size) => size > 0), own.findLastIndex((size) => size > 0)];
    return `${arms[arm]}: from ${percent(first / bins)} to ${percent((last + 1) / bins)}`;
  });
  const title = leftOut > 0 ? `${people(leftOut)} cannot be compared` : "everyone can be compared";
  return (
    <Figure
      name="overlap"
      title={isEnough ? `Overlap: ${title}` : "Overlap: each person’s chance of treatment"}
      subtitle={`Propensity, ${SOURCES[source]}. Near 0% or 100%, people lack counterparts`}
      height="9.5rem"
      legend={armLegend(arms, "Got ")}
      rows={() => [
        ["treatment", "chance from", "chance to", "people"],
        ...counts.flatMap((own, arm) => own.map((size, at) => [arms[arm], at / bins, (at + 1) / bins, size])),
      ]}
    >
      <Chart
        description={`${chance}, among those who got ${spans.join("; ")}.`}
        x={linearAxis(chance, { domain: [0, 1], gap: 56, format: percent, grid: false })}
        y={linearAxis("People", { padding: 0, gap: 36, format: showCount })}
        margin={{ left: 56 }}
        marks={[bars(counts)]}
      />
    </Figure>
  );
}
