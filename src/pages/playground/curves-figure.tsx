import { type ReactElement, type ReactNode, useMemo } from "react";
import { Figure } from "../../charts/figure.tsx";
import { meanIntervalNote, percent, withMargin } from "../../charts/format.ts";
import { type Series, seriesRows, truthSeries } from "../../charts/marks.tsx";
import { INK, METHODS } from "../../charts/palette.ts";
import { curvePoints, pointAtShare, UpliftCurves } from "../../charts/uplift-curves.tsx";
import { CURVE_STEPS } from "../../core/scoring/curve.ts";
import { responseUnit } from "../../compute/simulation/specs.ts";
import type { Repeats, Shown } from "../../state/playground/simulation-run.ts";
import { methodIds, overSamples } from "../../state/playground/summaries.ts";

export type CurvesFigureProps = {
  /** Repeats are scored by the truth, and a shown sample by its held-out test. */
  source: Repeats | Shown;
  share?: number;
  onShare?: (share: number) => void;
  stale?: boolean;
  footer?: ReactNode;
};

function trueCurves(repeats: Repeats): Series[] {
  const optimal = Array.from(repeats.truth.people!.curve, (value, step) => ({
    at: step / CURVE_STEPS,
    value,
  }));
  const methods = methodIds(repeats).map((id) => ({
    ...METHODS[id],
    points: optimal.map(({ at }, step) => ({
      at,
      ...overSamples(repeats, (sample) => sample[id].people.curve[step]),
    })),
  }));
  return [truthSeries("Optimal", optimal), ...methods];
}

function testCurves(shown: Shown): Series[] {
  const methods = methodIds(shown).flatMap((id) => {
    const test = shown.results[id]?.test;
    return test ? { ...METHODS[id], points: curvePoints(test.curve) } : [];
  });
  return [
    { label: "Optimal", colour: INK, dashed: true, points: curvePoints(shown.truth.test!.curve) },
    ...methods,
  ];
}

function bandKind(source: Repeats | Shown): string {
  if (!("samples" in source))
    return `95% interval from held-out people, sample ${source.simulation.shown + 1}`;
  return meanIntervalNote(source.samples.length);
}

export function CurvesFigure({ source, share, onShare, stale, footer }: CurvesFigureProps): ReactElement {
  const series = useMemo(() => ("samples" in source ? trueCurves(source) : testCurves(source)), [source]);
  const at = share ?? 1;
  const resolution = Math.abs(pointAtShare(series[0], 1).value - pointAtShare(series[0], 0).value) / 30;
  const values = series.map((each) => `${each.label} ${withMargin(pointAtShare(each, at), resolution)}`);
  return (
    <Figure
      name="uplift-curves"
      title={at < 1 ? `Top ${percent(at)}: ${values.slice(1, 3).join(", ")}` : "Modified uplift curves"}
      subtitle={bandKind(source)}
      rows={() => seriesRows(series, "share", "value")}
      {...{ stale, footer }}
    >
      <UpliftCurves
        {...{ series, share, onShare }}
        description={`When ${percent(at)} of people get their advised treatment: ${values.join(", ")}.`}
        yLabel={responseUnit(source.simulation.sample.population)}
      />
    </Figure>
  );
}
