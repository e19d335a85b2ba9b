import type { ReactElement } from "react";
import { Figure } from "../../charts/figure.tsx";
import { armColour } from "../../charts/palette.ts";
import { RowChart, rowChartHeight } from "../../charts/row-chart.tsx";
import { linearAxis } from "../../charts/scales.ts";
import type { ArmSummary } from "../../core/analysis/setup/arms.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { Units } from "../../compute/data/words/units.ts";
import { people } from "../../compute/data/words/phrases.ts";
import { decimalsFor, fixed, marginOf } from "../../core/format.ts";

/** Why the treatments' plain means, or their intervals, would mislead. */
function doubtAboutMeans({ setup, concerns, openColumns }: Review): string | undefined {
  if (setup.strata ?? setup.propensity) return "people’s chances of each treatment differed";
  if (
    openColumns.length > 0 ||
    concerns.some(({ kind, column }) => kind === "imbalance" && setup.features.includes(column))
  )
    return "the treatments may have gone to different kinds of people";
  if (setup.cluster) return "people in one group are alike";
  return setup.cap === undefined ? undefined : "they are not capped";
}

export function ArmsFigure({ review }: { review: Review }): ReactElement {
  const doubt = doubtAboutMeans(review);
  return doubt ? <SizesFigure arms={review.arms} doubt={doubt} /> : <MeansFigure review={review} />;
}

function SizesFigure({ arms, doubt }: { arms: ArmSummary[]; doubt: string }): ReactElement {
  const rows = arms.map(({ arm, size, isTooSmall }, at) => ({
    label: arm,
    colour: armColour(at),
    note: `${isTooSmall ? "left out · " : ""}${people(size)}`,
    bar: [0, size] as const,
  }));
  return (
    <Figure
      name="treatments"
      title="How many got each treatment"
      subtitle={`Plain means could mislead here, as ${doubt}`}
      height={rowChartHeight(rows.length)}
      rows={() => [["treatment", "people"], ...arms.map(({ arm, size }) => [arm, size])]}
    >
      <RowChart
        description={rows.map(({ label, note }) => `${label}: ${note}`).join("; ")}
        rows={rows}
        x={linearAxis("People", { padding: 0, gap: 70 })}
      />
    </Figure>
  );
}

function MeansFigure({ review }: { review: Review }): ReactElement {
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
