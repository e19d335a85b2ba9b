import { type ReactElement, type ReactNode, useMemo } from "react";
import type { Mark } from "../../../charts/chart.tsx";
import { DecisionMap, type DecisionMapProps } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { cellAt, withCutoff } from "../../../charts/map-layers.ts";
import { type MapColumn, mapRows } from "../../../charts/map-rows.ts";
import type { Place } from "../../../charts/plot.tsx";
import { type FeatureSpan, placeText } from "../../../charts/scales.ts";
import type { RuleMap, RuleResults } from "../../../compute/simulation/results.ts";
import { armLabels } from "../../../compute/simulation/specs.ts";
import { percent } from "../../../core/format.ts";
import { CURVE_STEPS } from "../../../core/scoring/curve.ts";
import { setCursor, useCursor } from "../../../state/playground/cursor.ts";
import type { SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { plainFeature } from "../stories.ts";
import type { ViewedMap, Viewer } from "./map-views.ts";

export type MapFigureProps = Pick<DecisionMapProps, "boundary" | "dots" | "onPick" | "margin"> & {
  name: string;
  title: ReactNode;
  note: string;
  /** Follows the note, where there is room. */
  aside?: string;
  simulation: SimulationSpec;
  results?: RuleResults;
  peers?: readonly RuleMap[];
  viewer?: Viewer;
  /** The share of people who get their advised treatment. Default: all. */
  treated?: number;
  /** The title while a place is pointed at. */
  titleAt?: (place: string) => ReactNode;
  /** The point whose votes are shown. */
  picked?: Place;
  stale?: boolean;
  footer?: ReactNode;
};

export function mapAxes({ sample, map }: SimulationSpec): [FeatureSpan, FeatureSpan] {
  return [plainFeature(sample.population, map.x), plainFeature(sample.population, map.y)];
}

function diamond({ u, v }: Place): Mark {
  return { draw: ({ x, y }) => <path className="picked" d={`M${x(u)} ${y(v)}m0 -7l7 7l-7 7l-7 -7z`} /> };
}

/** One decision map, which marks the point that any other map is pointed at. */
export function MapFigure(props: MapFigureProps): ReactElement {
  const { name, title, note, simulation, results, peers, viewer, treated = 1, titleAt, picked } = props;
  const { aside, stale, footer, boundary, dots, margin, onPick } = props;
  const cursor = useCursor(({ place }) => place);
  const [x, y] = mapAxes(simulation);
  const arms = armLabels(simulation.sample.population);
  const map = results?.map;
  const cutoff = treated < 1 ? results?.people?.cutoffs[Math.round(treated * CURVE_STEPS)] : undefined;
  const viewed = useMemo(() => map && viewer?.view(map, peers), [map, viewer, peers]);
  const layer = useMemo(
    () => (viewed && cutoff !== undefined ? withCutoff(viewed.layer, map!, cutoff) : viewed?.layer),
    [viewed, map, cutoff],
  );
  const advice = useMemo(() => (map ? describeMap(map, arms) : "Not trained yet."), [map, arms]);
  const description = viewed?.description ?? advice;

  return (
    <Figure
      name={name}
      className="map-figure"
      title={cursor && titleAt ? titleAt(`${placeText(x, cursor.u)}, ${placeText(y, cursor.v)}`) : title}
      subtitle={
        cursor && viewed ? (
          viewed.describe(cellAt(map!, cursor))
        ) : (
          <>
            {note}
            {aside && <span className="if-room"> · {aside}</span>}
          </>
        )
      }
      stale={stale}
      footer={footer}
      legend={viewer?.legend}
      sharesLegend
      rows={viewed && (() => mapRows(map!, x, y, columnsOf(map!, viewed, arms)))}
    >
      <DecisionMap
        {...{ layer, x, y, cursor, description, boundary, dots, margin, onPick }}
        onCursor={setCursor}
        marks={[picked && diamond(picked)]}
      />
    </Figure>
  );
}

function describeMap({ best }: RuleMap, arms: readonly string[]): string {
  const cells = arms.map(() => 0);
  for (let cell = 0; cell < best.length; cell++) cells[best[cell]]++;
  const parts = arms.map((name, arm) => `${name} on ${percent(cells[arm] / best.length)}`);
  return `Advises ${parts.join(" and ")} of the map. Arrow keys move a marker on all the maps.`;
}

function columnsOf(map: RuleMap, { column }: ViewedMap, arms: readonly string[]): MapColumn[] {
  const numbers = [
    ...arms.map((name, arm) => ({ name: `expected ${name}`, values: map.response[arm] })),
    ...(column ? [column] : []),
  ];
  return [
    { name: "advice", at: (cell) => arms[map.best[cell]] },
    ...numbers.map(({ name, values }) => ({ name, at: (cell: number) => values[cell] })),
  ];
}
