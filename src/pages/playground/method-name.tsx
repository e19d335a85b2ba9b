import type { ReactElement } from "react";
import { METHOD_STYLES } from "../../charts/palette.ts";
import { METHOD_DESCRIPTIONS } from "../../core/methods/descriptions.ts";
import type { MethodId } from "../../state/playground/simulation-spec.ts";

/** A method's name, in the colour that it has on every chart. */
export function MethodName({ id }: { id: MethodId }): ReactElement {
  const { label, colour } = METHOD_STYLES[id];
  return (
    <span style={{ color: colour }} title={id === "centred" ? undefined : METHOD_DESCRIPTIONS[id].title}>
      {label}
    </span>
  );
}
