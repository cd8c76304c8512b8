import { GreenbarError, isGreenbarError, messageOf, type Problem } from "../errors.ts";

/** A spot in a definition. Faults are noted at it and checking goes on, so that they can be listed together. */
export class Place {
  readonly name: string;
  readonly #problems: Map<string, Problem>;

  constructor(name: string, problems: Map<string, Problem> = new Map()) {
    this.name = name;
    this.#problems = problems;
  }

  at(step: string): Place {
    return this.renamed(`${this.name} > ${step}`);
  }

  renamed(name: string): Place {
    return new Place(name, this.#problems);
  }

  fault(message: string): void {
    this.#problems.set(`${this.name}: ${message}`, { place: this.name, message });
  }

  /** Runs a check. If it throws, that is noted as a fault here, and the result is undefined. */
  attempt<T>(check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (isGreenbarError(error) && error.code === "forbidden") throw error;
      this.fault(messageOf(error));
      return undefined;
    }
  }

  /** Checks an option if it was given. */
  option<Given, T>(value: Given | undefined, check: (value: Given) => T): T | undefined {
    return value === undefined ? undefined : this.attempt(() => check(value));
  }

  /** Throws if any fault was noted, here or at a related place. */
  settle(code: "invalid-definition" | "invalid-project", subject: string): void {
    const problems = [...this.#problems.values()];
    if (problems.length === 0) return;
    throw new GreenbarError(
      code,
      `${subject} has ${problems.length === 1 ? "a fault" : `${problems.length} faults`}.`,
      { problems },
    );
  }
}
