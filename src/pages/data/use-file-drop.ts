import { type DragEvent, useState } from "react";

type Handlers = Record<"onDragOver" | "onDragLeave" | "onDrop", (event: DragEvent) => void>;

/** Makes an element take a dropped file. Where such elements nest, the innermost takes it. */
export function useFileDrop(onFile: (file: File) => void): Handlers & { "data-dropping"?: true } {
  const [isOver, setOver] = useState(false);
  const isOwn = ({ target, currentTarget }: DragEvent): boolean =>
    (target as Element).closest(".takes-files") === currentTarget;
  return {
    "data-dropping": isOver || undefined,
    onDragOver(event) {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      setOver(isOwn(event));
    },
    onDragLeave({ currentTarget, relatedTarget }) {
      if (!currentTarget.contains(relatedTarget as Node | null)) setOver(false);
    },
    onDrop(event) {
      setOver(false);
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      if (isOwn(event)) onFile(file);
    },
  };
}
