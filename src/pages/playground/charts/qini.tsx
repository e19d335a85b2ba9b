import type { FigureProps } from "../../../charts/figure.tsx";
import { withMargin } from "../../../charts/format.ts";
import { ghostLines } from "../../../charts/marks.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { QiniCurves } from "../../../charts/qini-curves.tsx";
import { exactly, type Series, seriesRows, truthSeries } from "../../../charts/series.ts";
import { curvePoints } from "../../../charts/uplift-curves.tsx";
import type { QiniScore } from "../../../compute/simulation/results.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Estimate } from "../../../core/types.ts";
import type { Pinned } from "../../../state/playground/pin.ts";
import { methodIds, type Repeats, type Shown } from "../../../state/playground/simulation.ts";
import { ghostStyle } from "../pin.tsx";

type Qini = { points: Series["points"]; area: Estimate };

function testedQini({ curve, area }: QiniScore): Qini {
  return { points: curvePoints(curve), area };
}

function meanQini(scores: QiniScore[]): Qini {
  return {
    points: scores[0].curve.map(({ share }, step) => ({
      at: share,
      ...meanOfRepeats(scores.map(({ curve }) => curve[step].value)),
    })),
    area: meanOfRepeats(scores.map(({ area }) => area.value)),
  };
}

function curvesOf(source: Repeats | Shown): (Series & Qini)[] {
  return methodIds(source).flatMap((id) => {
    if ("samples" in source)
      return { ...METHOD_STYLES[id], ...meanQini(source.samples.map((sample) => sample[id].qini!)) };
    const qini = source.results[id]?.qini;
    return qini ? { ...METHOD_STYLES[id], ...testedQini(qini) } : [];
  });
}

function pinnedCurves({ spec, shown, samples }: Pinned): (Series & Qini)[] {
  return spec.rules.map(({ id }, rule) => ({
    ...ghostStyle(id),
    ...(spec.simulation.test
      ? testedQini(shown[rule].qini!)
      : meanQini(samples.map((all) => all[rule].qini!))),
  }));
}

/** What the curves’ figure holds while it is switched to Qini. */
export function qiniFigure(source: Repeats | Shown, pinned?: Pinned): FigureProps {
  const methods = curvesOf(source);
  const ghosts = pinned ? pinnedCurves(pinned) : [];
  const best = source.truth.qini!;
  const series = [
    truthSeries(
      "Optimal",
      best.curve.map(({ share, value }) => exactly(share, value)),
    ),
    ...methods,
  ];
  const areas = methods.map(
    ({ label, area }) => `${label} ${withMargin(area, Math.abs(best.area.value) / 30)}`,
  );
  return {
    name: "qini-curves",
    title: `Qini area: ${areas.slice(0, 2).join(", ")}`,
    rows: () => [
      ...seriesRows([...series, ...ghosts], "share", "added per person"),
      ...[...methods, ...ghosts].map(({ label, area }) => [label, "area", area.value, area.low, area.high]),
    ],
    children: (
      <QiniCurves
        description={`The area over a random order: ${areas.join(", ")}.`}
        series={series}
        marks={[ghostLines(ghosts)]}
        yLabel="Added, per person"
      />
    ),
  };
}
