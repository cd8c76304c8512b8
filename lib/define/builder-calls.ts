// Reads the calls that an author made on a report's builder, and knows where in the source each was made.
import { quote } from "../errors/hints.ts";
import type { Draft, Method } from "./api/builder.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Origin } from "./origin.ts";

export class BuilderCalls {
  readonly #calls: Draft["calls"];
  readonly #diagnostics: Diagnostics;
  /** One call of `.params` defines many parameters, each on a line of its own. */
  readonly #paramOrigins = new Map<string, Origin | undefined>();

  constructor(calls: Draft["calls"], diagnostics: Diagnostics) {
    this.#calls = calls;
    this.#diagnostics = diagnostics;
  }

  setParamOrigin(name: string, origin: Origin | undefined): void {
    this.#paramOrigins.set(name, origin ?? this.origin("params"));
  }

  /** Where a method was last called, for a name if it takes one. */
  origin(method: Method, name?: string): Origin | undefined {
    if (method === "params" && name !== undefined) return this.#paramOrigins.get(name);
    return this.#calls.findLast((call) => call.method === method && (name === undefined || call.args[0] === name))
      ?.origin;
  }

  /** The place for the faults of one parameter, filter, group or mask. */
  at(method: Method, name: string): Diagnostics {
    return this.#diagnostics.at(`${method} > ${quote(name)}`).from(this.origin(method, name));
  }

  has(method: Method): boolean {
    return this.#calls.some((call) => call.method === method);
  }

  /** The arguments of each call of a method. */
  all<Args extends unknown[]>(method: Method): Args[] {
    return this.#calls.filter((call) => call.method === method).map((call) => call.args as Args);
  }

  /** The argument of a method that may be called only once. */
  single<Value>(method: Method): Value | undefined {
    const calls = this.all<[Value]>(method);
    if (calls.length > 1) this.#diagnostics.from(this.origin(method)).fault(`.${method} can be called only once.`);
    return calls[0]?.[0];
  }

  /** What the callbacks given to a method return for a factory. An argument that is no function is taken as it is. */
  results<Result>(method: Method, factory: unknown): Result[] {
    return this.#calls
      .filter((call) => call.method === method)
      .flatMap(({ args: [given], origin }): Result[] => {
        const at = this.#diagnostics.at(method).from(origin);
        const result = at.attempt(() => (given instanceof Function ? given(factory) : given) ?? null);
        if (result === null) at.fault("the function returns nothing.");
        return result ? [result] : [];
      });
  }
}
