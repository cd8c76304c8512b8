// The `process` that a project's own files see, whose `env` has the project's variables too.
// The real environment is left alone: it is shared with other projects, and with the program that opened this one.
import { inspect } from "node:util";

type Variables = Record<string, string | undefined>;

/** Reads from the first layer that has a variable, at the time of reading. Writes go to the real environment. */
function layerEnvironments(layers: readonly Variables[]): Variables {
  const findLayer = (name: string | symbol) => layers.find((layer) => Object.hasOwn(layer, name));
  const read = (name: string | symbol) => Reflect.get(findLayer(name) ?? {}, name);
  const remove = (name: string | symbol) => layers.every((layer) => Reflect.deleteProperty(layer, name));
  // console.log looks at a proxy's target, and would print an empty object.
  const target = { [inspect.custom]: () => ({ ...env }) };
  const env: Variables = new Proxy(target, {
    get: (_, name) => read(name),
    has: (_, name) => findLayer(name) !== undefined,
    ownKeys: () => [...new Set(layers.flatMap(Object.keys))],
    getOwnPropertyDescriptor: (_, name) =>
      findLayer(name) && { value: read(name), writable: true, enumerable: true, configurable: true },
    set: (_, name, value) => remove(name) && Reflect.set(process.env, name, value),
    deleteProperty: (_, name) => remove(name),
  });
  return env;
}

/** `given` is what the project was opened with, and wins over `.env`. What neither has comes from the real environment. */
export function createProjectProcess(given: Readonly<Variables>, dotEnv: Readonly<Variables>): NodeJS.Process {
  const first = given === process.env ? process.env : { ...given };
  const env = layerEnvironments([first, { ...dotEnv }, process.env]);
  return new Proxy(process, {
    get: (real, name) => (name === "env" ? env : Reflect.get(real, name)),
    // Node's own setters, such as that of `title`, refuse a proxy as their `this`.
    set: (real, name, value) => Reflect.set(real, name, value),
  });
}
