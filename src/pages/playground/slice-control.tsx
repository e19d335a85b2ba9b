import type { ReactElement } from "react";
import { type MapAxis, valueAlong } from "../../charts/decision-map.tsx";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { VIEW_SETTINGS } from "../../state/settings/view-settings.ts";
import { Select } from "../../ui/select.tsx";
import { Slider } from "../../ui/slider.tsx";

const { label, help, stops } = VIEW_SETTINGS.slice;

/** Chooses where the maps' other feature is held, in that feature's own terms. */
export function SliceControl({ axis }: { axis: MapAxis }): ReactElement {
  const slice = useSettings((settings) => settings.slice);
  const field = { label: `${label} ${axis.name}`, help };
  const { levels } = axis;
  if (!levels) {
    const format = (position: number): string =>
      String(+(valueAlong(axis, position) as number).toPrecision(3));
    return (
      <Slider
        {...field}
        value={slice}
        stops={stops()}
        format={format}
        onChange={(to) => changeSettings({ slice: to })}
      />
    );
  }
  return (
    <Select
      {...field}
      value={valueAlong(axis, slice) as string}
      choices={levels.map((level) => ({ value: level, label: level }))}
      onChange={(level) =>
        changeSettings({ slice: +((levels.indexOf(level) + 0.5) / levels.length).toFixed(3) })
      }
    />
  );
}
