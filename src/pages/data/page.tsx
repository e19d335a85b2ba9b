import { type ReactElement, useEffect } from "react";
import { NO_FEATURE } from "../../core/table/features.ts";
import { openFile, readAgain } from "../../state/data/files.ts";
import { restoreWork } from "../../state/data/saved-work.ts";
import { type Failure, type OpenedModel, useWork } from "../../state/data/work.ts";
import { useRoute } from "../../state/route.ts";
import { Notice } from "../../ui/notice.tsx";
import { AnswerView } from "./answer-view.tsx";
import { FormatControls } from "../shared/format-controls.tsx";
import { modelWords } from "./method-cards.tsx";
import { Planner } from "./planner/planner.tsx";
import { ScoringCard } from "./scoring-card.tsx";
import { SetupView } from "./setup-view.tsx";
import { useFileDrop } from "./use-file-drop.ts";
import { Welcome } from "./welcome.tsx";
import { quoted } from "../../compute/data/words/phrases.ts";
import { listed } from "../../core/format.ts";
import { WorkBar } from "./work-bar.tsx";
import { useIsBusy } from "../../state/runner.ts";
import { useIsWorking } from "../../state/data/tasks.ts";
import "./data.css";
import "./cards.css";
import "./answer.css";

export default function DataPage(): ReactElement {
  return useRoute(({ path }) => path[0] === "plan") ? <Planner /> : <WorkPage />;
}

function WorkPage(): ReactElement {
  const file = useWork((work) => work.file);
  const result = useWork((work) => (work.view === "answer" ? work.result : undefined));
  const openedModel = useWork((work) => work.openedModel);
  const failure = useWork((work) => work.failure);
  const isRestoring = useWork((work) => work.isRestoring);
  const isWorking = useIsWorking();
  const partsBusy = useIsBusy();
  const isBusy = useWork((work) => work.isReviewing || work.pendingWrites > 0) || isWorking || partsBusy;
  useEffect(restoreWork, []);
  useEffect(() => void scrollTo(0, 0), [result, openedModel]);
  useEffect(() => void (failure && scrollTo(0, 0)), [failure]);
  return (
    <main className="data-page takes-files" aria-busy={isRestoring || isBusy} {...useFileDrop(openFile)}>
      {(file ?? openedModel) && <WorkBar />}
      {failure && <FailureNotice failure={failure} hasWork={file !== undefined} />}
      {openedModel && <OpenedModelCard model={openedModel} isAlone={!file} />}
      {file && (result ? <AnswerView key={result.model.id} result={result} /> : <SetupView file={file} />)}
      {!file && !openedModel && !isRestoring && <Welcome />}
    </main>
  );
}

function FailureNotice({
  failure: { message, file, format },
  hasWork,
}: {
  failure: Failure;
  hasWork: boolean;
}): ReactElement {
  return (
    <div className="data-view failure">
      <Notice action={{ label: "Dismiss", run: () => useWork.setState({ failure: undefined }) }}>
        {file && `${file.name} was not read. `}
        {message}
        {hasWork && " Your work is as it was."}
      </Notice>
      {file && format && (format.separator ?? format.sheets) && (
        <fieldset>
          <legend>Try to read {file.name} in another way</legend>
          <FormatControls
            format={format}
            options={file.options}
            onChange={(options) => readAgain(file, { options })}
          />
        </fieldset>
      )}
    </div>
  );
}

function OpenedModelCard({ model, isAlone }: { model: OpenedModel; isAlone: boolean }): ReactElement {
  const { arms, settings } = model.summary;
  const about =
    `${modelWords(model.summary)}. It advises ${listed(arms.map(quoted), "or")} for ${settings.goal === "max" ? "higher" : "lower"} ` +
    `${settings.response}, ${settings.features[0] === NO_FEATURE.name ? "the same for everyone" : `from the columns ${settings.features.join(", ")}`}.`;
  return (
    <div className="data-view">
      {isAlone && <h1>Score new people with your saved model</h1>}
      <ScoringCard title={`Saved model: ${model.name}`} model={model} about={about}>
        <button className="button" type="button" onClick={() => useWork.setState({ openedModel: undefined })}>
          Close the model
        </button>
      </ScoringCard>
    </div>
  );
}
