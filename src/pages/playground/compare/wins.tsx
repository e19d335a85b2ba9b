import { least } from "d3-array";
import { type ReactElement, useLayoutEffect, useMemo } from "react";
import { Chart, type Mark } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { changeWithMargin, isClear, meanIntervalNote } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { type Axis, bandAxis } from "../../../charts/scales.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { indices } from "../../../core/arrays.ts";
import { counted } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Estimate } from "../../../core/types.ts";
import {
  playgroundWins,
  type Wins,
  type WinsSpec,
  winsSpecOf,
  withMethods,
} from "../../../state/playground/wins.ts";
import { useBusyWhile } from "../../../state/runner.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { SETTINGS, valueOf } from "../../../state/settings/setting-table.ts";
import type { NumberSetting, Settings } from "../../../state/settings/settings.ts";
import { fullLabel } from "../../../state/settings/view-settings.ts";
import { RunProgress } from "../run-progress.tsx";
import { Control } from "../setting-control.tsx";
import "./compare.css";

/** The strongest tint that the numbers can still be read on. */
const FULL_TINT = 0.6;
const HATCH_GAP = 9;
/** A narrower cell has the margin under the lead. */
const ONE_LINE_WIDTH = 100;

/** Until a cell has a `lead`, it takes the `tint` of the nearest that has. */
type Cell = WinsSpec["cells"][number] & { lead?: Estimate; tint: number };

function cellsOf({ spec, leads }: Wins): Cell[] {
  const cells = spec.cells.map((cell, at) => ({
    ...cell,
    lead: leads[at].length > 0 ? meanOfRepeats(leads[at]) : undefined,
  }));
  const known = cells.filter(({ lead }) => lead);
  const largest = Math.max(...known.map(({ lead }) => Math.abs(lead!.value))) || 1;
  return cells.map((cell) => {
    const nearest = least(known, ({ column, row }) => Math.hypot(column - cell.column, row - cell.row))!;
    return { ...cell, tint: nearest.lead!.value / largest };
  });
}

/** Diagonal lines that fill a box. */
function hatching(width: number, height: number): string {
  const strokes = Array.from(indices(Math.floor((width + height) / HATCH_GAP)), (line) => {
    const reach = (line + 1) * HATCH_GAP;
    return `M${Math.max(0, reach - height)} ${Math.min(reach, height)}L${Math.min(reach, width)} ${Math.max(0, reach - width)}`;
  });
  return strokes.join("");
}

function settingAxis({ name, values }: WinsSpec["axes"][number], upright: boolean): Axis {
  const setting = SETTINGS[name] as NumberSetting;
  // An upright band axis counts from the top.
  const labels = (upright ? values.toReversed() : values).map((value) => setting.format(value));
  return bandAxis([...labels.keys()], fullLabel(setting), (at) => labels[at]);
}

function tiles({ axes, sides }: WinsSpec, cells: Cell[], settings: Settings): Mark {
  const [first, second] = sides.map((id) => METHOD_STYLES[id]);
  const adopt = ({ change }: Cell): void => changeSettings({ ...withMethods(settings, sides), ...change });
  const offer = ({ change, lead }: Cell): string => {
    const place = axes.map(
      ({ name }) =>
        `${SETTINGS[name].label} ${(SETTINGS[name] as NumberSetting).format(change[name] as number)}`,
    );
    return `Go to ${place.join(", ")}${lead ? `: ${first.label} minus ${second.label} is ${changeWithMargin(lead)}` : ""}`;
  };
  return {
    draw(panel) {
      const [across, up] = axes.map(({ values }) => values.length);
      const [width, height] = [panel.width / across - 3, panel.height / up - 3];
      const hatch = hatching(width, height);
      return cells.map((cell, at) => {
        const { column, row, change, lead, tint } = cell;
        const text = lead ? changeWithMargin(lead).replace("none", "0") : "";
        const lines = width < ONE_LINE_WIDTH ? text.split(/\s(?=±)/) : [text];
        const isNow = axes.every(({ name }) => valueOf(name, settings) === change[name]);
        return (
          <g
            key={at}
            transform={`translate(${column * (width + 3) + 1.5} ${(up - 1 - row) * (height + 3) + 1.5})`}
          >
            <rect
              {...{ width, height }}
              fill={(tint > 0 ? first : second).colour}
              fillOpacity={FULL_TINT * Math.abs(tint)}
            />
            {!(lead && isClear(lead)) && <path className="hatch" d={hatch} />}
            {isNow && <rect className="present" {...{ width, height }} />}
            {lines.map((line, index) => (
              <text
                key={index}
                className="label"
                x={width / 2}
                y={height / 2 + 14 * (index - (lines.length - 1) / 2)}
                dy="0.34em"
                textAnchor="middle"
              >
                {line}
              </text>
            ))}
            <rect
              className="target"
              {...{ width, height }}
              role="button"
              tabIndex={0}
              onClick={() => adopt(cell)}
              onKeyDown={(event) => {
                if (event.key !== "Enter" && event.key !== " ") return;
                event.preventDefault();
                adopt(cell);
              }}
            >
              <title>{offer(cell)}</title>
            </rect>
          </g>
        );
      });
    },
  };
}

/** The paired difference between two methods, over two settings. */
export default function WinsView(): ReactElement {
  const settings = useSettings();
  const spec = useMemo(() => winsSpecOf(settings), [settings]);
  useLayoutEffect(() => playgroundWins.request(spec), [spec]);
  useLayoutEffect(() => () => playgroundWins.cancel(), []);
  const { wins, status } = playgroundWins.use();
  useBusyWhile(status === "running" || status === "idle");
  const idle = spec.axes.flatMap(({ name }) => {
    const reason = SETTINGS[name].idle?.(settings);
    return reason ? `${SETTINGS[name].label}: ${reason}` : [];
  });
  return (
    <div className="wins">
      <div className="inline-controls row">
        {!settings.embed &&
          (["first", "second", "winsX", "winsY"] as const).map((name) => <Control key={name} name={name} />)}
        <RunProgress runner={playgroundWins} doing="Mapping" />
      </div>
      {wins && (
        <WinsFigure {...{ wins, settings }} note={idle.join(" ")} stale={keyOf(wins.spec) !== keyOf(spec)} />
      )}
    </div>
  );
}

type WinsFigureProps = { wins: Wins; settings: Settings; note: string; stale: boolean };

function WinsFigure({ wins, settings, note, stale }: WinsFigureProps): ReactElement {
  const { axes, sides } = wins.spec;
  const cells = cellsOf(wins);
  const [first, second] = sides.map((id) => METHOD_STYLES[id]);
  const won = (sign: number): number =>
    cells.filter(({ lead }) => lead && isClear(lead) && sign * lead.value > 0).length;
  const finding = `Of ${counted(cells.length, "setting")}, ${first.label} clearly wins ${won(1)} and ${second.label} ${won(-1)}`;
  const samples = Math.max(1, Math.min(...wins.leads.map(({ length }) => length)));
  return (
    <Figure
      name="wins"
      title={finding}
      subtitle={`${first.label} minus ${second.label}, in true value per person. ${meanIntervalNote(samples)}. Hatched: within noise.`}
      stale={stale}
      legend={[
        { label: `${first.label} ahead`, colour: first.colour, opacity: FULL_TINT },
        { label: `${second.label} ahead`, colour: second.colour, opacity: FULL_TINT },
      ].slice(0, first === second ? 1 : 2)}
      footer={
        <p>Click a cell to take the playground there; the outlined one is the present setting. {note}</p>
      }
      rows={() => [
        [...axes.map(({ name }) => name), `${first.label} minus ${second.label}`, "low", "high", "samples"],
        ...cells.map(({ change, lead }, at) => {
          const { length } = wins.leads[at];
          const interval = length > 1 ? [lead!.low, lead!.high] : [null, null];
          return [
            ...axes.map(({ name }) => change[name] as number),
            lead?.value ?? null,
            ...interval,
            length,
          ];
        }),
      ]}
    >
      <Chart
        description={`${finding}.`}
        margin={{ left: 56, right: 0 }}
        x={settingAxis(axes[0], false)}
        y={settingAxis(axes[1], true)}
        marks={[tiles(wins.spec, cells, settings)]}
        interactive
      />
    </Figure>
  );
}
