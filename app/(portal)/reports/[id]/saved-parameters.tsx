"use client";

// A user's saved sets of parameters for a report, and the dialog that saves one.
import { type ReactElement, useState } from "react";
import type { SavedParameterSet } from "../../../../lib/access/user-data.ts";
import { reportPath } from "../../../../lib/paths/report-path.ts";
import { ActionForm } from "../../../controls/action-form.tsx";
import { Field } from "../../../controls/field.tsx";
import { Icon } from "../../../controls/icons.tsx";
import { Modal } from "../../../controls/modal.tsx";
import { useTranslate } from "../../../i18n-provider.tsx";
import { currentFormQuery } from "../../../report/form/typed-query.ts";
import { removeParameters, saveParameters } from "./actions.ts";

interface Props {
  readonly id: string;
  readonly initial: readonly SavedParameterSet[];
  /** What there is to save of a report that has no form. */
  readonly kept: string;
}

export function SavedParameters({ id, initial, kept }: Props): ReactElement {
  const translate = useTranslate();
  const [saved, setSaved] = useState(initial);
  const [open, setOpen] = useState(false);
  const save = async (_: unknown, form: FormData) => {
    const parameters = document.forms.namedItem("parameters");
    const result = await saveParameters(id, String(form.get("name")), parameters ? currentFormQuery(parameters) : kept);
    if (result.saved) setSaved(result.saved);
    setOpen(!result.saved);
    return result;
  };
  return (
    <section className="saved" aria-label={translate("Saved parameters")}>
      {saved.map(({ name, query }) => (
        <span key={name} className="chip">
          <a href={reportPath(id, query)}>
            <bdi>{name}</bdi>
          </a>
          <button
            type="button"
            className="scripted"
            aria-label={translate("Remove {name}", { name })}
            onClick={async () => setSaved((await removeParameters(id, name)).saved ?? saved)}
          >
            <Icon name="close" />
          </button>
        </span>
      ))}
      <Modal
        button={translate("Save these parameters")}
        title={translate("Save these parameters")}
        open={open}
        onOpenChange={setOpen}
      >
        <ActionForm action={save} button={translate("Save")}>
          <Field
            label={translate("Name")}
            name="name"
            required
            hint={translate("A preset such as “Last month” moves on with the calendar.")}
          />
        </ActionForm>
      </Modal>
    </section>
  );
}
