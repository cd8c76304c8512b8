// The filters that a view has, each with a link that removes it.
import type { ReactElement } from "react";
import type { Translate } from "../../../lib/i18n/translate.ts";
import { Icon } from "../../controls/icons.tsx";
import "./views.css";

export function Conditions({
  conditions,
  translate,
}: {
  conditions: readonly { text: string; href: string }[];
  translate: Translate;
}): ReactElement | undefined {
  if (conditions.length === 0) return undefined;
  return (
    <ul className="conditions" aria-label={translate("Filters")}>
      {conditions.map(({ text, href }) => (
        <li key={href}>
          <bdi>{text}</bdi>
          <a href={href} aria-label={translate("Remove {name}", { name: text })}>
            <Icon name="close" />
          </a>
        </li>
      ))}
    </ul>
  );
}
