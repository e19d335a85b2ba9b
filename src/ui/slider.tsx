import type { CSSProperties, ReactElement } from "react";
import { Field, type FieldProps } from "./field.tsx";

export type SliderProps = FieldProps<number> & {
  /** The values that the thumb stops at, evenly spaced along the track whatever their sizes. */
  stops: readonly number[];
  format?: (value: number) => string;
};

export function Slider({ stops, format = String, value, onChange, ...field }: SliderProps): ReactElement {
  const distances = stops.map((stop) => Math.abs(stop - value));
  const position = distances.indexOf(Math.min(...distances));
  const last = stops.length - 1;
  return (
    <Field kind="slider" {...field}>
      {(attributes) => (
        <>
          <span className="value" aria-hidden="true">
            {format(value)}
          </span>
          <input
            {...attributes}
            type="range"
            min={0}
            max={last}
            value={position}
            aria-valuetext={format(value)}
            style={{ "--filled": `${(100 * position) / Math.max(1, last)}%` } as CSSProperties}
            onChange={(event) => onChange(stops[event.target.valueAsNumber])}
          />
        </>
      )}
    </Field>
  );
}
