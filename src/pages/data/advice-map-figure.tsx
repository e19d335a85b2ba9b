import { type ReactElement, useEffect, useMemo, useState } from "react";
import { DecisionMap } from "../../charts/decision-map.tsx";
import { Figure } from "../../charts/figure.tsx";
import { armLegend } from "../../charts/legend.tsx";
import { adviceLayer, type MapLayer, cellAt, GREY } from "../../charts/map-layers.ts";
import type { Place } from "../../charts/plot.tsx";
import type { FeatureSpan } from "../../charts/scales.ts";
import { type AdviceMap, cellValues, type FeatureRange } from "../../compute/data/map.ts";
import type { ColumnKind } from "../../core/table/read/column.ts";
import { showDate } from "../../core/table/read/dates.ts";
import { modelWorker } from "../../state/data/tasks.ts";
import { type Result, useWork } from "../../state/data/work.ts";
import { Select } from "../../ui/select.tsx";
import { spelled } from "./feature-words.ts";
import { roughly, Units } from "../../compute/data/words/units.ts";
import { quoted } from "../../compute/data/words/phrases.ts";
import { percent } from "../../core/format.ts";
import { type Run, useRunner } from "../../state/runner.ts";
import type { KeyedBlob } from "../../workers/data-messages.ts";

const NO_AXIS: FeatureSpan = { name: "", low: 0, high: 1, levels: [""] };
const TOSS_UP_STRENGTH = 0.3;
const DAYS_TOLD_BY_MONTH = 180;

type Drawn = AdviceMap & { x: number; y: number };

type MapRequest = { model: KeyedBlob; ranges: FeatureRange[]; x: number; y: number };

const runMap: Run<MapRequest, { drawn: Drawn }> = async ({ model, ranges, x, y }, { signal, show }) => {
  const map = await modelWorker.run((api) => api.map(model, ranges, x, y), { signal });
  show({ drawn: { ...map, x, y } });
};

/** The latest map that is ready. The old one stays until the new one comes. */
function useAdviceMap({ model: { id, blob }, ranges }: Result, x: number, y: number): Drawn | undefined {
  const request = useMemo(() => ({ model: { id, blob }, ranges, x, y }), [id, blob, ranges, x, y]);
  const { drawn, error } = useRunner(runMap, request);
  useEffect(() => void (error && useWork.setState({ failure: { message: error } })), [error]);
  return drawn;
}

function axisOf(range: FeatureRange, kind: ColumnKind): FeatureSpan {
  if (kind !== "date") return { ...range, levels: range.steps?.map((value) => spelled(value, kind)) };
  const [from, to] = range.high - range.low > DAYS_TOLD_BY_MONTH ? [0, 7] : [5, 10];
  return { ...range, levels: cellValues(range).map((day) => showDate(Number(day)).slice(from, to)) };
}

function layerOf(map: AdviceMap, armCount: number): MapLayer {
  const strength = map.isClear && Float32Array.from(map.isClear, (isClear) => isClear || TOSS_UP_STRENGTH);
  return { ...adviceLayer(map, armCount), strength };
}

export function AdviceMapFigure({ result }: { result: Result }): ReactElement {
  const { ranges, importance, review, kinds } = result;
  const { arms } = review.setup;
  const [[x, y], setAxes] = useState([importance[0].feature, (importance[1] ?? importance[0]).feature]);
  const [cursor, setCursor] = useState<Place>();
  const map = useAdviceMap(result, x, y);
  const layer = useMemo(() => map && layerOf(map, arms.length), [map, arms]);
  const shown = map ? [map.x, map.y] : [x, y];
  const sides = [...new Set(shown)].map((feature) => ranges[feature]);
  const [across, up = NO_AXIS] = sides.map((range, side) => axisOf(range, kinds[shown[side]]));
  const cells = sides.map((range, side) => {
    const kind = kinds[shown[side]];
    return cellValues(range).map((value) =>
      kind === "number" ? value : spelled(kind === "date" ? Math.floor(Number(value)) : value, kind),
    );
  });
  const valuesAt = (cell: number): (number | string)[] =>
    cells.map((values, side) => values[side === 0 ? cell % map!.width : Math.floor(cell / map!.width)]);

  const units = new Units(review, false);
  const pointed = (cell: number): string => {
    const place = valuesAt(cell).map(
      (value, side) => `${sides[side].name} ${typeof value === "number" ? roughly(value) : value}`,
    );
    const expected = arms.map((name, arm) => `${name} ${units.plain(map!.response[arm][cell])}`);
    const doubt = map!.isClear?.[cell] === 0 ? ", but it is a toss-up" : "";
    return `At ${place.join(", ")}: give ${quoted(arms[map!.best[cell]])}${doubt}. Expected ${units.name}, before costs: ${expected.join(", ")}.`;
  };
  const areas = arms.map(
    (name, arm) =>
      `${name} on ${percent(map ? map.best.filter((best) => best === arm).length / map.best.length : 0)}`,
  );
  const choices = ranges.map(({ name }, feature) => ({ value: feature, label: name }));

  return (
    <Figure
      name="decision-map"
      title={`Who gets what, by ${sides.map(({ name }) => name).join(" and ")}`}
      subtitle={
        ranges.length > 2
          ? "For a person who is typical in the other features"
          : "The advised treatment at each point"
      }
      legend={[
        ...armLegend(arms),
        ...(result.clearShare === undefined
          ? []
          : [{ label: "Faded: a toss-up, by its 95% intervals", colour: GREY, opacity: TOSS_UP_STRENGTH }]),
      ]}
      stale={shown[0] !== x || shown[1] !== y}
      rows={
        map &&
        (() => [
          [
            ...sides.map(({ name }) => name),
            "advice",
            ...arms.map((name) => `expected ${name}`),
            ...(map.isClear ? ["advice is clear"] : []),
          ],
          ...Array.from(map.best, (arm, cell) => [
            ...valuesAt(cell),
            arms[arm],
            ...map.response.map((values) => values[cell]),
            ...(map.isClear ? [map.isClear[cell] ? "yes" : "no"] : []),
          ]),
        ])
      }
      footer={
        <div data-screen-only>
          {ranges.length > 1 && (
            <div className="format-controls">
              <Select
                label="Across"
                choices={choices}
                value={x}
                onChange={(value) => setAxes([value, value === y ? x : y])}
              />
              <Select
                label="Up"
                choices={choices}
                value={y}
                onChange={(value) => setAxes([value === x ? y : x, value])}
              />
            </div>
          )}
          <p className="reading">
            {map && cursor
              ? pointed(cellAt(map, cursor))
              : "Point at the map, or use the arrow keys, to see what is expected of each treatment."}
          </p>
        </div>
      }
    >
      <DecisionMap
        description={`Advises ${areas.join(", ")} of the map.`}
        layer={layer}
        x={across}
        y={up}
        cursor={cursor}
        onCursor={setCursor}
      />
    </Figure>
  );
}
