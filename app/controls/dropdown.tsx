"use client";

// A button that opens a menu of Base UI's items, such as checkboxes. For links and buttons there is menu.tsx.
import { Menu } from "@base-ui/react/menu";
import type { ReactElement, ReactNode } from "react";
import { Icon } from "./icons.tsx";

export function Dropdown({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger className="button scripted">
        {label}
        <Icon name="down" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Positioner sideOffset={4} align="start" className="floating">
          <Menu.Popup className="popup">{children}</Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  );
}
