// The open transactions of one run: one for each source that it reads, so that its queries on a source see one snapshot.
import type { ReadRequest, ReadTransaction, Source } from "./source.ts";

export type SourceFinder = (name: string) => Promise<Source>;

/** Does some work in a source's transaction. A failure ends that transaction, and is explained by that source. */
export type InTransaction = <T>(
  name: string,
  work: (source: Source, transaction: ReadTransaction) => Promise<T>,
) => Promise<T>;

interface Held {
  readonly source: Source;
  readonly transaction: ReadTransaction;
  end(): Promise<void>;
  fail(error: unknown): Promise<void>;
}

function hold(source: Source, request: ReadRequest): Promise<Held> {
  return new Promise((resolve, reject) => {
    const outcome: Promise<void> = source.read(
      request,
      (transaction) =>
        new Promise<void>((finish, abandon) => {
          const end = () => {
            finish();
            return outcome;
          };
          const fail = (error: unknown) => {
            abandon(error);
            return outcome;
          };
          resolve({ source, transaction, end, fail });
        }),
    );
    outcome.catch(reject);
  });
}

/** The sources are opened in the order of their names, so that no two runs each wait for a connection that the other has. */
export async function withTransactions<T>(
  names: Iterable<string>,
  findSource: SourceFinder,
  request: ReadRequest,
  work: (inTransaction: InTransaction) => Promise<T>,
): Promise<T> {
  const open = new Map<string, Held>();
  const inTransaction: InTransaction = async (name, step) => {
    const { source, transaction, fail } = open.get(name) as Held;
    try {
      return await step(source, transaction);
    } catch (error) {
      await fail(error);
      throw error;
    }
  };
  try {
    for (const name of [...new Set(names)].sort()) open.set(name, await hold(await findSource(name), request));
    const result = await work(inTransaction);
    await Promise.all(Array.from(open.values(), ({ end }) => end()));
    return result;
  } catch (error) {
    await Promise.allSettled(Array.from(open.values(), ({ fail }) => fail(error)));
    throw error;
  }
}
