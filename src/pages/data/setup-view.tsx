import type { ReactElement } from "react";
import { type DataFile, useWork } from "../../state/data/work.ts";
import { Notice } from "../../ui/notice.tsx";
import { DesignCard } from "./design-card.tsx";
import { FeaturesCard } from "./features-card.tsx";
import { FilePreview } from "./file-preview.tsx";
import { MethodChoice } from "./method-choice.tsx";
import { Warnings } from "./notes.tsx";
import { OpenColumns } from "./questions.tsx";
import { RolesCard } from "./roles-card.tsx";

const TOLD_IN_CARDS = new Set(["reading", "left-out"]);

export function SetupView({ file }: { file: DataFile }): ReactElement {
  const reading = useWork((work) => work.reading);
  const review = useWork((work) => work.review);
  return (
    <div className="data-view">
      <h1>Check what was guessed, then train</h1>
      {reading && review && (
        <>
          {review.obstacle && <Notice>{review.obstacle}</Notice>}
          <Warnings
            texts={review.warnings
              .filter(({ kind }) => !TOLD_IN_CARDS.has(kind))
              .map(({ message }) => message)}
          />
          <OpenColumns review={review} />
          <FilePreview file={file} reading={reading} />
          <div className="pair">
            <RolesCard review={review} columns={reading.columns} />
            <div className="stack last-grows">
              <DesignCard review={review} columns={reading.columns} />
              {review.arms.length > 0 && <FeaturesCard review={review} columns={reading.columns} />}
            </div>
          </div>
          {review.arms.length > 0 && <MethodChoice review={review} />}
        </>
      )}
    </div>
  );
}
