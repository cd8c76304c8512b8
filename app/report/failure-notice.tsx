import type { ReactElement } from "react";
import type { Failure } from "../../lib/portal/problem.ts";

export function FailureNotice({ failure: { title, detail, problems } }: { failure: Failure }): ReactElement {
  return (
    <div className="notice failure" role="alert">
      <h2>{title}</h2>
      <p>{detail}</p>
      {problems.length > 0 && (
        <ul>
          {problems.map(({ place, message }) => (
            <li key={place + message}>
              <strong>{place}</strong>: {message}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
