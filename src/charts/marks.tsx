import { area, line } from "d3-shape";
import { showCount } from "../core/format.ts";
import type { Mark, ChartPoint } from "./chart.tsx";
import { INK, type MethodStyle } from "./palette.ts";
import { LETTER_WIDTH } from "./scales.ts";
import type { Series, SeriesPoint } from "./series.ts";

export type Dot = ChartPoint & { colour: string };
export type Reference = { label: string; value: number };

/** The margin that these labels need. */
export function labelRoom(labels: readonly string[]): number {
  const capitals = (label: string): number => label.replaceAll(/[^A-Z]/g, "").length;
  return 12 + LETTER_WIDTH * Math.max(...labels.map((label) => label.length + capitals(label) / 5));
}

/** Widens the left margin where the vertical axis must name thousands. */
export function tickRoom(points: readonly SeriesPoint[]): Mark | false {
  const largest = Math.max(...points.flatMap(({ low, high }) => [-low, high]));
  return largest >= 900 && { margin: { left: 18 + labelRoom([showCount(largest)]) }, draw: () => null };
}

/** All the bands, and over them all the lines. */
export function lines(series: readonly Series[]): Mark {
  return {
    x: series.flatMap(({ points }) => points.map(({ at }) => at)),
    y: series.flatMap(({ points }) => points.flatMap(({ low, high }) => [low, high])),
    draw({ x, y }) {
      const across = ({ at }: SeriesPoint): number => x(at);
      const band = area(
        across,
        ({ low }) => y(low),
        ({ high }) => y(high),
      ).digits(1);
      const middle = line(across, ({ value }) => y(value)).digits(1);
      return (
        <>
          {series.map(({ label, colour, points, dashed }) => (
            <path key={label} className={dashed ? "band faint" : "band"} d={band(points)!} fill={colour} />
          ))}
          {series.map(({ label, colour, points, dashed }) => (
            <path
              key={label}
              className={dashed ? "line truth" : "line"}
              d={middle(points)!}
              stroke={colour}
            />
          ))}
        </>
      );
    },
  };
}

/** Earlier results, as dotted lines without their bands. */
export function ghostLines(series: readonly Series[]): Mark {
  return {
    y: series.flatMap(({ points }) => points.map(({ value }) => value)),
    draw({ x, y }) {
      const middle = line<SeriesPoint>(
        ({ at }) => x(at),
        ({ value }) => y(value),
      ).digits(1);
      return series.map(({ label, colour, points }) => (
        <path key={label} className="line ghost" d={middle(points)!} stroke={colour} />
      ));
    },
  };
}

/** Labels in the right margin, moved apart as little as it takes. */
function marginLabels(labels: readonly (MethodStyle & Reference)[]): Mark {
  return {
    margin: { right: labelRoom(labels.map(({ label }) => label)) },
    draw({ y, width, height, zoom }) {
      const gap = 13 * zoom;
      const sorted = labels.toSorted((a, b) => y(a.value) - y(b.value));
      const places = sorted.map(({ value }) => y(value));
      for (let at = 0; at < places.length; at++)
        places[at] = Math.max(places[at], at === 0 ? 0 : places[at - 1] + gap);
      for (let at = places.length - 1; at >= 0; at--)
        places[at] = Math.min(places[at], (places[at + 1] ?? height + gap) - gap);
      return sorted.map(({ label, colour }, at) => (
        <text key={label} className="label" x={width + 7} y={places[at]} dy="0.34em" color={colour}>
          {label}
        </text>
      ));
    },
  };
}

/** Each line's name, at its right-hand end. */
export function lineLabels(series: readonly Series[]): Mark {
  return marginLabels(series.map((each) => ({ ...each, value: each.points.at(-1)!.value })));
}

export function dotsOf(series: readonly Series[]): Dot[] {
  return series.flatMap(({ colour, points }) => points.map(({ at, value }) => ({ x: at, y: value, colour })));
}

export function dots(all: readonly Dot[], radius: number, className?: string): Mark {
  return {
    x: all.map(({ x }) => x),
    y: all.map(({ y }) => y),
    draw: ({ x, y, zoom }) =>
      all.map((dot, at) => (
        <circle
          key={at}
          className={className}
          cx={x(dot.x)}
          cy={y(dot.y)}
          r={radius * zoom}
          fill="currentColor"
          color={dot.colour}
        />
      )),
  };
}

export const zeroRule: Mark = {
  y: [0],
  draw: ({ y, width }) => <line className="zero" x2={width} y1={y(0)} y2={y(0)} />,
};

/** Dashed lines across the chart, each named at its end. */
export function horizontalRules(references: readonly Reference[]): Mark {
  const labels = marginLabels(references.map((reference) => ({ ...reference, colour: INK })));
  return {
    y: references.map(({ value }) => value),
    margin: labels.margin,
    draw: (panel) => (
      <>
        {references.map(({ label, value }) => (
          <path key={label} className="line truth" d={`M0 ${panel.y(value)}H${panel.width}`} stroke={INK} />
        ))}
        {labels.draw(panel)}
      </>
    ),
  };
}

/** An upright dashed line, named at its top. */
export function verticalRule({ label, value }: Reference): Mark {
  return {
    x: [value],
    margin: { top: 21 },
    draw({ x, width, height, margin, zoom }) {
      const half = (LETTER_WIDTH * zoom * label.length) / 2;
      const middle = Math.min(width + margin.right - half, Math.max(half - margin.left, x(value)));
      return (
        <>
          <path className="line truth" d={`M${x(value)} -4V${height}`} stroke={INK} />
          <text className="label" x={middle} y={-8 * zoom} textAnchor="middle">
            {label}
          </text>
        </>
      );
    },
  };
}

/** A rule through one place on the horizontal axis, with a dot where it meets each line. */
export function crosshair(at: number, met: readonly { colour: string; value: number }[]): Mark {
  return {
    draw: ({ x, y, height, zoom }) => (
      <g className="crosshair" transform={`translate(${x(at)} 0)`}>
        <line y2={height} />
        {met.map(({ colour, value }, index) => (
          <circle key={index} cy={y(value)} r={3.5 * zoom} fill={colour} />
        ))}
      </g>
    ),
  };
}

/** Shows that a place on the horizontal axis can be dragged. */
export function handle(at: number): Mark {
  return {
    draw: ({ x, height }) => (
      <rect className="handle" x={x(at) - 5} y={height - 18} width={10} height={18} rx={4} />
    ),
  };
}

/** `at` counts the bands of a `bandAxis`. */
export type Interval = SeriesPoint & { colour: string; hollow?: boolean; lineColour?: string };

export type IntervalOptions = {
  radius?: number;
  /** −1 or 1 moves them off the middle of their bands, to make room for a second set. */
  side?: number;
  horizontal?: boolean;
};

export function sideStep(band: number, zoom: number): number {
  return Math.min(7 * zoom, band / 5);
}

/** A dot at each estimate, on a line that spans its interval. */
export function intervals(all: readonly Interval[], options: IntervalOptions = {}): Mark {
  const { radius = 4.5, side = 0, horizontal = false } = options;
  return {
    [horizontal ? "x" : "y"]: all.flatMap(({ low, high }) => [low, high]),
    draw({ x, y, zoom }) {
      const [along, across] = horizontal ? [x, y] : [y, x];
      const band = across(1) - across(0);
      return all.map(({ at, value, low, high, colour, hollow, lineColour }) => {
        const middle = across(at) + side * sideStep(band, zoom);
        const place = (each: number): number[] =>
          horizontal ? [along(each), middle] : [middle, along(each)];
        const [cx, cy] = place(value);
        const r = Math.min(radius * zoom, hollow ? Math.max(2.5, band / 3) : band / 5);
        const thin = band < 4 * zoom ? { strokeWidth: band / 2 } : undefined;
        return (
          <g key={at} color={colour}>
            <path className="interval" d={`M${place(low)}L${place(high)}`} color={lineColour} style={thin} />
            <circle className={hollow ? "estimate hollow" : "estimate"} {...{ cx, cy, r }} />
          </g>
        );
      });
    },
  };
}
