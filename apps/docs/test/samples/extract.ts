import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

export interface Sample {
  /** The Markdown file, and the line of the opening fence. */
  readonly place: string;
  readonly code: string;
}

/** The manual's pages and the READMEs, from the repository's root. */
export function documents(root: string): string[] {
  const within = (folder: string): string[] =>
    readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
  const folders = [".", "examples", ...within("packages"), ...within("apps")];
  return [
    ...folders.map((folder) => join(folder, "README.md")),
    ...within("apps/docs/guide"),
  ].filter((path) => existsSync(join(root, path)));
}

export function samplesIn(root: string, path: string): Sample[] {
  const text = readFileSync(join(root, path), "utf8");
  return [...text.matchAll(/^ *```(?:ts|typescript)\b.*\n([\s\S]*?)^ *```/gm)].map((match) => ({
    place: `${path}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1],
  }));
}

const STARTS_AS_VALUE = /^([-−]?(\d|Infinity)|[[{"]|true\b|false\b)/;

/**
 * Finds the results that a sample states: the comment after a `console.log` call, or a comment that
 * starts as a value after any other expression. The JavaScript returned passes the values behind
 * `stated[k]` to `record(k, …)`.
 */
export function instrument(code: string): { script: string; stated: string[] } {
  const stated: string[] = [];
  const { factory } = ts;
  const recording = (node: ts.ExpressionStatement): ts.Node => {
    const [range] = ts.getTrailingCommentRanges(code, node.end) ?? [];
    const comment = range ? code.slice(range.pos + 2, range.end).trim() : "";
    const { expression } = node;
    const isLog =
      ts.isCallExpression(expression) && expression.expression.getText() === "console.log";
    if (!(isLog ? comment : STARTS_AS_VALUE.test(comment))) return node;
    const number = factory.createNumericLiteral(stated.push(comment) - 1);
    const values = isLog ? expression.arguments : [expression];
    return factory.createExpressionStatement(
      factory.createCallExpression(factory.createIdentifier("record"), [], [number, ...values]),
    );
  };
  const transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
    const visit = (node: ts.Node): ts.Node => {
      const result = ts.isExpressionStatement(node) ? recording(node) : node;
      return result === node ? ts.visitEachChild(node, visit, context) : result;
    };
    return ts.visitEachChild(file, visit, context);
  };
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, verbatimModuleSyntax: true },
    transformers: { before: [transformer] },
  });
  return { script: outputText, stated };
}
