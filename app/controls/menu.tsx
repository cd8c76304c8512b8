"use client";

// A button that opens a list of links and buttons. The list is a native popover, so it also opens without a script.
import {
  createContext,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  type RefObject,
  useContext,
  useId,
  useRef,
} from "react";
import { Icon } from "./icons.tsx";

interface Props {
  /** What the button shows before its arrow. */
  readonly label?: ReactNode;
  /** The button's name, if its label is none. */
  readonly name?: string;
  /** The edge of the button that the list lines up with. Default: `start`. */
  readonly align?: "start" | "end";
  /** For a list of choices, each with the role `menuitem`. */
  readonly role?: "menu";
  /** Links and buttons with the class `item`. */
  readonly children: ReactNode;
}

const MenuButton = createContext<RefObject<HTMLButtonElement | null> | undefined>(undefined);

/** The button of the menu that a component is in, if it is in one. */
export function useMenuButton(): RefObject<HTMLButtonElement | null> | undefined {
  return useContext(MenuButton);
}

/** The item that a key leads to. `at` is -1 on the menu's button. */
function findItem(items: readonly HTMLElement[], at: number, key: string): HTMLElement | undefined {
  if (key === "ArrowDown") return items[(at + 1) % items.length];
  if (key === "ArrowUp") return items.at(Math.max(at, 0) - 1);
  if (key === "Home") return items[0];
  if (key === "End") return items.at(-1);
  if (!/^\S$/.test(key)) return undefined;
  const following = [...items.slice(at + 1), ...items.slice(0, at + 1)];
  return following.find(({ textContent }) => textContent?.toLowerCase().startsWith(key.toLowerCase()));
}

export function Menu({ label, name, align = "start", role, children }: Props): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const isOpen = () => list.current?.matches(":popover-open");
  const close = () => isOpen() && list.current?.hidePopover();
  const moveFocus = (event: KeyboardEvent<HTMLElement>) => {
    const target = event.target as HTMLElement;
    // React also passes on the keys of a dialog that an item has opened.
    if (!event.currentTarget.contains(target) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!isOpen() && (event.key === "ArrowDown" || event.key === "ArrowUp")) button.current?.click();
    if (!isOpen()) return;
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>(".item")];
    const item = findItem(items, items.indexOf(target), event.key);
    if (!item) return;
    event.preventDefault();
    item.focus();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the events of the button and the items inside it
    <div
      className={`menu ${align}`}
      onKeyDown={moveFocus}
      onClick={({ target }) => (target as Element).closest(".item") && close()}
      onBlur={({ currentTarget, relatedTarget }) => relatedTarget && !currentTarget.contains(relatedTarget) && close()}
    >
      <button
        ref={button}
        id={`${id}-button`}
        type="button"
        className="button"
        popoverTarget={id}
        aria-label={name}
        aria-haspopup={role}
      >
        {label}
        <Icon name="down" />
      </button>
      {/* biome-ignore lint/a11y/useAriaPropsSupportedByRole: both roles take a label */}
      <div ref={list} id={id} popover="auto" className="popup" role={role ?? "group"} aria-labelledby={`${id}-button`}>
        <MenuButton value={button}>{children}</MenuButton>
      </div>
    </div>
  );
}

export function LinkMenu({
  label,
  links,
}: {
  label: string;
  links: readonly { text: string; href: string }[];
}): ReactElement {
  return (
    <Menu label={label} role="menu">
      {links.map(({ text, href }, index) => (
        <a key={index} href={href} className="item" role="menuitem">
          <bdi>{text}</bdi>
        </a>
      ))}
    </Menu>
  );
}
