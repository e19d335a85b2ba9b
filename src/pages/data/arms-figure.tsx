import type { ReactElement } from "react";
import { Figure } from "../../charts/figure.tsx";
import { decimalsFor, fixed, marginOf } from "../../charts/format.ts";
import { armColour } from "../../charts/palette.ts";
import { RowChart, rowChartHeight } from "../../charts/row-chart.tsx";
import { linearAxis } from "../../charts/scales.ts";
import type { ArmSummary } from "../../core/analysis/setup/arms.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { Units } from "./units.ts";
import { people } from "./words.ts";

export function ArmsFigure({ review }: { review: Review }): ReactElement {
  const { arms } = review;
  const units = new Units(review, false);
  const meanText = ({ interval, isTooSmall }: ArmSummary): string => {
    if (!interval || isTooSmall) return "left out";
    // One digit more than the interval allows, so that the analyst can check it against their own report.
    return (
      fixed(units.scale * interval.value, decimalsFor((units.scale * marginOf(interval)) / 10)) +
      (review.isYesNo ? "%" : "")
    );
  };
  const rows = arms.map((summary, arm) => ({
    label: summary.arm,
    colour: armColour(arm),
    note: `${meanText(summary)} · ${people(summary.size)}`,
    estimate: summary.interval && !summary.isTooSmall ? units.scaled(summary.interval) : undefined,
  }));
  return (
    <Figure
      name="treatments"
      title="Each treatment on its own"
      subtitle={`Mean ${units.name}, with its 95% interval`}
      height={rowChartHeight(rows.length)}
      rows={() => [
        ["treatment", "people", "mean", "low", "high"],
        ...arms.map(({ arm, size, mean, interval }) => [arm, size, mean, interval?.low, interval?.high]),
      ]}
    >
      <RowChart
        description={rows.map(({ label, note }) => `${label}: ${note}`).join("; ")}
        rows={rows}
        x={linearAxis(units.levelAxis, { gap: 70 })}
      />
    </Figure>
  );
}
