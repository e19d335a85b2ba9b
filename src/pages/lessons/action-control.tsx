import type { ReactElement } from "react";
import { Segments } from "../../ui/segments.tsx";
import { Slider } from "../../ui/slider.tsx";
import { GrowthButtons } from "../shared/inspector/growth-buttons.tsx";
import type { Action } from "./lesson.ts";

export type ActionControlProps = {
  action: Action;
  value: number;
  goal?: number;
  onValue: (value: number) => void;
};

export function ActionControl({ action, value, goal = 0, onValue }: ActionControlProps): ReactElement {
  const { label } = action;
  if (action.control === "slider")
    return <Slider {...{ label, value }} stops={action.values} format={action.format} onChange={onValue} />;
  if (action.control === "growth")
    return <GrowthButtons splits={Math.min(goal, value)} total={goal} onSplits={onValue} />;
  const choices = action.options.map((option) => ({ ...option, value: String(option.value) }));
  return (
    <Segments {...{ label, choices }} value={String(value)} onChange={(chosen) => onValue(Number(chosen))} />
  );
}
