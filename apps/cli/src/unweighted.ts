// The reader of edge lists needs three columns, and a plain graph's list has two.

const PAIR = /^[ \t]*\d+([ \t]*[,;][ \t]*|[ \t]+)\d+(?=[ \t]*$)/gm;
const STARTS_WITH_NUMBER = /^[ \t]*\d/gm;
/** So much of a file shows whether it has weights. */
const HEAD = 2 ** 16;

/** If all lines of numbers at the start are bare pairs, each pair gains the weight 1. */
export async function* withUnitWeights(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let [text, hasPairs] = ["", undefined as boolean | undefined];
  // Latin-1 keeps every byte, whatever the file is.
  const take = (end: number): Uint8Array => {
    const lines = text.slice(0, end);
    text = text.slice(end);
    hasPairs ??= lines.match(PAIR)?.length === (lines.match(STARTS_WITH_NUMBER)?.length ?? 0);
    return Buffer.from(
      hasPairs ? lines.replace(PAIR, (pair, gap) => `${pair}${gap}1`) : lines,
      "latin1",
    );
  };
  for await (const chunk of chunks) {
    text += Buffer.from(chunk).toString("latin1");
    if (text.length >= HEAD) yield take(text.lastIndexOf("\n") + 1 || text.length);
  }
  yield take(text.length);
}
