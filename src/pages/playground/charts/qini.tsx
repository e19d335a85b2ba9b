import type { FigureProps } from "../../../charts/figure.tsx";
import { withMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { QiniCurves } from "../../../charts/qini-curves.tsx";
import { exactly, type Series, seriesRows, truthSeries } from "../../../charts/series.ts";
import { curvePoints } from "../../../charts/uplift-curves.tsx";
import type { Estimate } from "../../../core/types.ts";
import { methodIds, overSamples, type Repeats, type Shown } from "../../../state/playground/simulation.ts";

function curvesOf(source: Repeats | Shown): (Series & { area: Estimate })[] {
  return methodIds(source).flatMap((id) => {
    if ("results" in source) {
      const qini = source.results[id]?.qini;
      return qini ? { ...METHOD_STYLES[id], points: curvePoints(qini.curve), area: qini.area } : [];
    }
    const points = source.truth.qini!.curve.map(({ share }, step) => ({
      at: share,
      ...overSamples(source, (sample) => sample[id].qini!.curve[step].value),
    }));
    return {
      ...METHOD_STYLES[id],
      points,
      area: overSamples(source, (sample) => sample[id].qini!.area.value),
    };
  });
}

/** What the curves’ figure holds while it is switched to Qini. */
export function qiniFigure(source: Repeats | Shown): FigureProps {
  const methods = curvesOf(source);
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
      ...seriesRows(series, "share", "added per person"),
      ...methods.map(({ label, area }) => [label, "area", area.value, area.low, area.high]),
    ],
    children: (
      <QiniCurves
        description={`The area over a random order: ${areas.join(", ")}.`}
        series={series}
        yLabel="Added, per person"
      />
    ),
  };
}
