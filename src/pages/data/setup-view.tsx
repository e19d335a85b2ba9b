import type { ReactElement } from "react";
import { type DataFile, useWork } from "../../state/data/work.ts";
import { Notice } from "../../ui/notice.tsx";
import { FeaturesCard, MethodsCard } from "./features-card.tsx";
import { FilePreview } from "./file-preview.tsx";
import { Warnings } from "./notes.tsx";
import { RolesCard } from "./roles-card.tsx";

export function SetupView({ file }: { file: DataFile }): ReactElement {
  const reading = useWork((work) => work.reading);
  const review = useWork((work) => work.review);
  return (
    <div className="data-view">
      <h1>Check what was guessed, then train</h1>
      {reading && review && (
        <>
          {review.obstacle && <Notice>{review.obstacle}</Notice>}
          <Warnings texts={review.warnings.map(({ text }) => text)} />
          <FilePreview file={file} reading={reading} />
          <div className="pair">
            <RolesCard review={review} columns={reading.columns} />
            {review.arms.length > 0 && (
              <div className="stack">
                <FeaturesCard review={review} columns={reading.columns} />
                <MethodsCard review={review} />
              </div>
            )}
          </div>
        </>
      )}
    </div>
  );
}
