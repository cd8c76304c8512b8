import type { ReactElement } from "react";
import type { Schedule } from "../../../lib/portal/scheduling.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Confirm } from "../../controls/confirm.tsx";
import { voice } from "../../visit.ts";
import { pauseSchedule, removeSchedule, sendNow } from "./actions.ts";

export async function ScheduleButtons({
  schedule: { id, nextAt, brief },
  own,
}: {
  schedule: Schedule;
  own: boolean;
}): Promise<ReactElement> {
  const { say } = await voice();
  return (
    <div className="buttons">
      {own && (
        <ActionForm
          action={sendNow.bind(null, id)}
          button={brief.kind === "snapshot" ? say("Run now") : say("Send now")}
        />
      )}
      <ActionForm
        action={pauseSchedule.bind(null, id, nextAt !== null)}
        button={nextAt ? say("Pause") : say("Resume")}
      />
      <Confirm
        action={removeSchedule.bind(null, id)}
        button={say("Delete")}
        title={say("Delete this for good?")}
        text={say("“{name}” will not run again. Its history stays.", { name: brief.name })}
      />
    </div>
  );
}
