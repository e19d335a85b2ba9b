import { type CSSProperties, type ReactElement, useId, useMemo, useRef, useState } from "react";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { adviceLayer, type MapLayer } from "../../../charts/map-layers.ts";
import { armColour } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import {
  armOfPaint,
  type Drawing,
  DRAWING_ARMS,
  DRAWING_SIDE,
  drawingText,
  leadOfPaint,
  LEADS,
  paintOf,
  plainDrawing,
  readDrawing,
  stroke,
} from "../../../compute/simulation/scenarios/drawing.ts";
import { mean } from "../../../core/arrays.ts";
import { percent } from "../../../core/format.ts";
import { armNames } from "../../../core/scenarios/scenario.ts";
import { setCursor, useCursor } from "../../../state/playground/cursor.ts";
import type { SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { Button } from "../../../ui/button.tsx";
import { Select } from "../../../ui/select.tsx";
import { mapAxes } from "./map-figure.tsx";
import "./drawing.css";

const ARMS = armNames(DRAWING_ARMS);
/** How strongly each lead shows. */
const SHADES = [0.4, 0.7, 1];
const STRENGTHS = ["a little", "clearly", "by far"].map((label, value) => ({ value, label }));
const RADII = [
  { value: 0, label: "fine" },
  { value: 1.5, label: "medium" },
  { value: 3.2, label: "wide" },
];

function drawingLayer(drawing: Drawing): MapLayer {
  const grid = { width: DRAWING_SIDE, height: DRAWING_SIDE, best: drawing.map(armOfPaint) };
  const strength = Float32Array.from(drawing, (paint) => SHADES[LEADS.indexOf(leadOfPaint(paint))]);
  return { ...adviceLayer(grid, DRAWING_ARMS), strength };
}

function describe(drawing: Drawing): string {
  const shares = ARMS.map((_, arm) => mean(drawing.map((paint) => +(armOfPaint(paint) === arm))));
  const parts = shares.flatMap((share, arm) =>
    share > 0 ? `${ARMS[arm]} is best on ${percent(share)}` : [],
  );
  return `${parts.join(", ")} of your drawing. Arrow keys move the brush, and Enter paints.`;
}

/** The truth's map as a canvas. A stroke reaches the forests, and the link, when it ends. */
export default function DrawingFigure({ simulation }: { simulation: SimulationSpec }): ReactElement {
  const saved = useSettings(({ drawing }) => drawing);
  const cursor = useCursor(({ place }) => place);
  const [brush, setBrush] = useState({ arm: 1, strength: 2, radius: 1.5 });
  const [draft, setDraft] = useState<Drawing>();
  const [earlier, setEarlier] = useState<string[]>([]);
  const wet = useRef<{ drawing: Drawing; place: Place }>(undefined);
  const group = useId();
  const drawing = useMemo(() => draft ?? readDrawing(saved)!, [draft, saved]);
  const layer = useMemo(() => drawingLayer(drawing), [drawing]);
  const [x, y] = mapAxes(simulation);
  const paint = paintOf(brush.arm, brush.strength);

  const save = (finished: Drawing): void => {
    if (drawingText(finished) === saved) return;
    setEarlier([...earlier, saved]);
    changeSettings({ drawing: drawingText(finished) });
  };
  const drag = (place: Place): void => {
    const from = wet.current ?? { drawing, place };
    wet.current = { drawing: stroke(from.drawing, from.place, place, brush.radius, paint), place };
    setDraft(wet.current.drawing);
  };
  const lift = (): void => {
    if (wet.current) save(wet.current.drawing);
    wet.current = undefined;
    setDraft(undefined);
  };
  const undo = (): void => {
    changeSettings({ drawing: earlier.at(-1) });
    setEarlier(earlier.slice(0, -1));
  };

  const tools = (
    <div className="brush row">
      <div className="paints" role="radiogroup" aria-label="Best treatment">
        {ARMS.map((name, arm) => (
          <label key={name} style={{ "--swatch": armColour(arm) } as CSSProperties}>
            <input
              className="covering-input"
              type="radio"
              name={group}
              checked={arm === brush.arm}
              onChange={() => setBrush({ ...brush, arm })}
            />
            {name}
          </label>
        ))}
      </div>
      <Select
        label="wins"
        choices={STRENGTHS}
        value={brush.strength}
        onChange={(strength) => setBrush({ ...brush, strength })}
      />
      <Select
        label="Brush"
        choices={RADII}
        value={brush.radius}
        onChange={(radius) => setBrush({ ...brush, radius })}
      />
      <Button onClick={() => save(plainDrawing(paint))}>Fill all</Button>
      <Button disabled={earlier.length === 0} onClick={undo}>
        Undo
      </Button>
    </div>
  );
  return (
    <Figure
      name="truth-map"
      className="map-figure drawing"
      title="Your truth: paint on it"
      subtitle="Where each treatment is best. Stronger colour wins by more."
      footer={tools}
    >
      <div className="free-drag" onPointerUp={lift} onPointerCancel={lift}>
        <DecisionMap
          {...{ layer, x, y, cursor }}
          description={describe(drawing)}
          onCursor={setCursor}
          onDrag={drag}
          onPick={(place) => save(stroke(drawing, place, place, brush.radius, paint))}
        />
      </div>
    </Figure>
  );
}
