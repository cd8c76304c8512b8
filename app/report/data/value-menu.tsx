// The menu in which a reader picks among a column's values.
import { Menu } from "@base-ui/react/menu";
import type { ReactElement } from "react";
import type { DataColumn } from "../../../lib/portal/views/data.ts";
import { Icon } from "../../controls/icons.tsx";
import { useTranslate } from "../../i18n-provider.tsx";

interface Props {
  readonly column: DataColumn;
  /** The values that are picked, of all columns. */
  readonly only: readonly string[];
  onChange(only: readonly string[]): void;
}

export function ValueMenu({ column: { label, values }, only, onChange }: Props): ReactElement {
  const translate = useTranslate();
  const isInUse = values.some((value) => only.includes(value.only));
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger
        className="pick scripted"
        data-used={isInUse ? "" : undefined}
        aria-label={translate("Values of {label}", { label })}
      >
        <Icon name="down" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Positioner sideOffset={4} align="end" className="floating">
          <Menu.Popup className="popup">
            {values.map((value) => (
              <Menu.CheckboxItem
                key={value.only}
                className="item"
                checked={only.includes(value.only)}
                onCheckedChange={(checked) =>
                  onChange(checked ? [...only, value.only] : only.filter((each) => each !== value.only))
                }
              >
                <bdi>{value.label}</bdi>
                <Menu.CheckboxItemIndicator>
                  <Icon name="check" />
                </Menu.CheckboxItemIndicator>
              </Menu.CheckboxItem>
            ))}
          </Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  );
}
