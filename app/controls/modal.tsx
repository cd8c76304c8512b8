"use client";

import { Dialog } from "@base-ui/react/dialog";
import type { ReactElement, ReactNode } from "react";
import { useSay } from "../speech.tsx";
import { Icon } from "./icons.tsx";

interface Props {
  readonly button: string;
  readonly title: string;
  readonly wide?: boolean;
  readonly open: boolean;
  onOpenChange(open: boolean): void;
  readonly children: ReactNode;
}

export function Modal({ button, title, wide, children, ...state }: Props): ReactElement {
  const say = useSay();
  return (
    <Dialog.Root {...state}>
      <Dialog.Trigger className="button scripted">{button}</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Backdrop className="backdrop" />
        <Dialog.Popup className={wide ? "dialog wide" : "dialog"}>
          <Dialog.Title>{title}</Dialog.Title>
          {children}
          <Dialog.Close className="button quiet corner" aria-label={say("Close")}>
            <Icon name="close" />
          </Dialog.Close>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
