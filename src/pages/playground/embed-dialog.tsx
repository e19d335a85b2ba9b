import { type ReactElement, useState } from "react";
import { playgroundLink } from "../../state/settings/link.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";
import { VIEW_SETTINGS } from "../../state/settings/view-settings.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/checkbox.tsx";
import { CopyButton } from "../../ui/copy-button.tsx";
import { CHARTS } from "./charts/catalogue.ts";

type Kept = { charts: string[]; controls: string[] };

const CHOICES = {
  charts: Object.entries(CHARTS).map(([value, { label }]) => ({ value, label })),
  controls: VIEW_SETTINGS.controls.choices(),
};

export default function EmbedDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [kept, setKept] = useState<Kept>({ charts: ["maps"], controls: ["perArm", "minSplit"] });
  const address = new URL(playgroundLink({ ...useSettings(), ...kept, embed: true }), location.href).href;
  const frame = `<iframe src="${address.replaceAll("&", "&amp;")}" width="1200" height="600" title="Uplift Lab"></iframe>`;
  const toggle = (list: keyof Kept, item: string, on: boolean): void =>
    setKept({ ...kept, [list]: on ? [...kept[list], item] : kept[list].filter((other) => other !== item) });
  return (
    <dialog
      className="embed-dialog panel"
      aria-label="Embed"
      ref={(dialog) => void (dialog?.open === false && dialog.showModal())}
      onClose={onClose}
    >
      <h2>Embed in a slide or a page</h2>
      {(["charts", "controls"] as const).map((list) => (
        <fieldset key={list}>
          <legend>{VIEW_SETTINGS[list].label} to keep</legend>
          {CHOICES[list].map(({ value, label }) => (
            <Checkbox
              key={value}
              label={label}
              value={kept[list].includes(value)}
              onChange={(on) => toggle(list, value, on)}
            />
          ))}
        </fieldset>
      ))}
      <form method="dialog" className="sidebar-actions row">
        <a className="button" href={address} target="_blank" rel="noreferrer">
          Preview
        </a>
        <CopyButton label="Copy its link" text={() => address} />
        <CopyButton label="Copy HTML" text={() => frame} />
        <Button className="primary" type="submit">
          Done
        </Button>
      </form>
    </dialog>
  );
}
