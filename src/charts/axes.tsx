import type { ReactElement } from "react";
import type { Frame } from "./plot.tsx";
import type { Tick } from "./scales.ts";

export type AxisProps = { frame: Frame; ticks: readonly Tick[]; label?: string };

export function BottomAxis({ frame, ticks, label }: AxisProps): ReactElement {
  const { width, height, margin, zoom } = frame;
  // A label at the very end may not fit centred.
  const overhang = ({ at, label: text }: Tick): number => {
    const half = 3.4 * zoom * text.length;
    return Math.max(0, half - margin.left - at) - Math.max(0, at + half - width - margin.right);
  };
  return (
    <g className="axis" textAnchor="middle">
      {ticks.map((tick) => (
        <text key={tick.at} x={tick.at + overhang(tick)} y={height + 14 * zoom}>
          {tick.label}
        </text>
      ))}
      {label && (
        <text x={width / 2} y={height + margin.bottom - 4 * zoom}>
          {label}
        </text>
      )}
    </g>
  );
}

export function LeftAxis({ frame, ticks, label, grid = true }: AxisProps & { grid?: boolean }): ReactElement {
  const { width, height, margin, zoom } = frame;
  return (
    <g className="axis">
      {ticks.map((tick) => (
        <g key={tick.at} transform={`translate(0 ${tick.at})`}>
          {grid && <line x2={width} />}
          <text x={-5 * zoom} dy="0.34em" textAnchor="end">
            {tick.label}
          </text>
        </g>
      ))}
      {label && (
        <text
          transform={`translate(${10 * zoom - margin.left} ${height / 2}) rotate(-90)`}
          textAnchor="middle"
        >
          {label}
        </text>
      )}
    </g>
  );
}
