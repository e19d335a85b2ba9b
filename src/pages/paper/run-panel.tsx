import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from "react";
import { type Cell, cellKey, missingCells, type Outcome } from "../../compute/paper/simulation.ts";
import { counted, showCount } from "../../core/format.ts";
import { type PaperRun, RUNNERS, startRun, WORKERS } from "../../state/paper/runs.ts";
import { type SimulationName, STORED } from "../../state/paper/stored.ts";
import { costsFrom, duration, secondsLeft, totalSeconds } from "../../state/paper/timing.ts";
import { type RunStatus, useBusyWhile } from "../../state/runner.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/checkbox.tsx";

/** Each run on new data moves its training sets on by this much, which is more than any simulation has. */
export const SET_STRIDE = 100;
const TICK_MS = 500;

let runsOnNewData = 0;

export type RunPanelProps<C> = {
  simulation: SimulationName;
  /** Names the panel for those who cannot see where it stands. */
  label: string;
  cells: readonly C[];
  /** The part to run. Default: all the cells. */
  isChosen?: (cell: C) => boolean;
  /** Controls that choose the part. */
  children?: ReactNode;
};

export function RunPanel<C extends Cell>(props: RunPanelProps<C>): ReactElement {
  const { simulation, label, isChosen = () => true, children } = props;
  const cells = props.cells.filter(isChosen);
  const runner = RUNNERS[simulation];
  const { run, ...state } = runner.use();
  const [newData, setNewData] = useState(true);
  const costOf = useMemo(() => costsFrom(STORED[simulation]), [simulation]);
  const running = run && state.status === "running";
  const start = (): void => {
    const shift = newData ? SET_STRIDE * ++runsOnNewData : 0;
    startRun(
      simulation,
      cells.map((cell) => ({ ...cell, set: cell.set + shift })),
    );
  };
  // The page's own run must not stand between the reader and theirs.
  const stoppable = running && !run.automatic;
  useBusyWhile(stoppable === true);
  return (
    <>
      <Shortfall cells={props.cells} stored={STORED[simulation]} />
      <div className="run-panel row panel" role="group" aria-label={`Run ${label}`}>
        <Button className="primary" onClick={stoppable ? () => runner.stop() : start}>
          {stoppable ? "Stop" : "Run here"}
        </Button>
        {children}
        <Checkbox label="On new data" value={newData} onChange={setNewData} />
        <div className="run-state row">
          {running && <RunProgress run={run} costOf={costOf} />}
          {running && run.automatic && <Button onClick={() => runner.stop()}>Stop</Button>}
          <span role="status">{run && !running && report(state, run, STORED[simulation])}</span>
          {!running && <span>Takes about {duration(totalSeconds(cells.map(costOf), WORKERS))}.</span>}
        </div>
      </div>
    </>
  );
}

type ShortfallProps = { cells: readonly Cell[]; stored: readonly Outcome[] };

/** Says so where the stored results fall short of the protocol. Nothing is ever filled in for them. */
function Shortfall({ cells, stored }: ShortfallProps): ReactElement | null {
  const { length } = missingCells(cells, stored);
  if (length === 0) return null;
  return (
    <p className="notice">
      {showCount(length)} of this experiment’s {showCount(cells.length)} results are not computed yet. Only
      those that are computed are drawn and judged.
    </p>
  );
}

function RunProgress({ run, costOf }: { run: PaperRun; costOf: (cell: Cell) => number }): ReactElement {
  const [now, setNow] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  const elapsed = Math.max(0, now - run.startedAt) / 1000;
  const left = secondsLeft(run, elapsed, costOf, WORKERS);
  const label = `${run.finished.length} of ${run.cells.length} done, about ${duration(left)} left`;
  return (
    <div className="progress">
      <progress value={elapsed / (elapsed + left)} aria-label={label} />
      <span aria-hidden="true">{label}</span>
    </div>
  );
}

function report(
  { status, error }: RunStatus,
  { cells, finished }: PaperRun,
  stored: readonly Outcome[],
): string {
  if (status === "failed") return `The run failed: ${error}`;
  if (status === "stopped") return `Stopped after ${finished.length} of ${cells.length}.`;
  const computed = `Computed ${counted(finished.length, "result")} here`;
  const texts = new Map(stored.map(({ cell, result }) => [cellKey(cell), JSON.stringify(result)]));
  const twins = finished.filter(({ cell }) => texts.has(cellKey(cell)));
  if (twins.length === 0) return `${computed}.`;
  const unequal = twins.filter(
    ({ cell, result }) => texts.get(cellKey(cell)) !== JSON.stringify(result),
  ).length;
  return unequal === 0
    ? `${computed}, the same as stored.`
    : `${computed}; ${unequal} not as stored. Browsers can round differently.`;
}
