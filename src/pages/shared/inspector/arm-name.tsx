import type { ReactElement } from "react";
import { armSymbol } from "../../../charts/arm-symbol.ts";
import { armColour } from "../../../charts/palette.ts";
import "./inspector.css";

export function ArmName({ arms, arm }: { arms: readonly string[]; arm: number }): ReactElement {
  return (
    <span className="arm-name">
      <svg viewBox="-7 -7 14 14" aria-hidden="true">
        <path d={armSymbol(arm, 5)} fill={armColour(arm)} />
      </svg>
      {arms[arm]}
    </span>
  );
}
