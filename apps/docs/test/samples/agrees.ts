const NUMBER = /^-?\d+(\.\d+)?…?(e[-+]?\d+)?$/;

/** Numbers, words and punctuation. Spacing and quotes do not count. */
function tokens(text: string): string[] {
  return text.replaceAll("−", "-").match(/-?\d+n|-?\d+(\.\d+)?…?(e[-+]?\d+)?|\w+|[^\s"']/g) ?? [];
}

function sameToken(stated: string, printed: string): boolean {
  if (!(NUMBER.test(stated) && NUMBER.test(printed))) return stated === printed;
  const [expected, actual] = [Number(stated.replace("…", "")), Number(printed)];
  const lastDigit = Number(stated.replace(/\d(?!…)(?=.*…)/g, "0").replace(/\d…/, "1"));
  const allowed = stated.includes("…") ? Math.abs(lastDigit) : 1e-12 * (Math.abs(expected) || 1);
  return Math.abs(actual - expected) <= allowed;
}

/** Whether a comment states what was printed. A remark may follow it, after a colon or semicolon. */
export function agrees(comment: string, output: string): boolean {
  const [stated, printed] = [tokens(comment), tokens(output)];
  return (
    [undefined, ":", ";"].includes(stated[printed.length]) &&
    printed.every((token, k) => sameToken(stated[k], token))
  );
}
