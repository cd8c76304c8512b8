"use client";

// A modal dialog, with the button that opens it.
import { Dialog } from "@base-ui/react/dialog";
import { type ReactElement, type ReactNode, useRef } from "react";
import { useTranslate } from "../i18n-provider.tsx";
import { Icon } from "./icons.tsx";
import { useMenuButton } from "./menu.tsx";

interface Props {
  readonly button: string;
  readonly title: string;
  /** For a dialog that holds an iframe. The focus starts on the close button, since the iframe would swallow Escape. */
  readonly wide?: boolean;
  readonly open: boolean;
  onOpenChange(open: boolean): void;
  readonly children: ReactNode;
}

export function Modal({ button, title, wide, children, ...state }: Props): ReactElement {
  const translate = useTranslate();
  const close = useRef<HTMLButtonElement>(null);
  // The items of a menu are hidden once it has closed, so the focus returns to its button.
  const menuButton = useMenuButton();
  return (
    <Dialog.Root {...state}>
      <Dialog.Trigger className={menuButton ? "item scripted" : "button scripted"}>{button}</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Backdrop className="backdrop" />
        <Dialog.Popup
          className={wide ? "dialog wide" : "dialog"}
          initialFocus={wide ? close : true}
          finalFocus={menuButton}
        >
          <Dialog.Title>{title}</Dialog.Title>
          {children}
          <Dialog.Close ref={close} className="button quiet corner" aria-label={translate("Close")}>
            <Icon name="close" />
          </Dialog.Close>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
