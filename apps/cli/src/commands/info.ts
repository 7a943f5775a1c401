import { backend } from "@ltlt/factor";
import { version } from "../../package.json";
import { sizeLimits } from "../input";
import { print } from "../output";

export function infoCommand({ json }: { json?: boolean }): Promise<void> {
  const { name, instructionSet, threads } = backend();
  const { maxOrder, maxBytes } = sizeLimits();
  const info = { version, backend: name, instructionSet, threads, maxOrder, maxBytes };
  if (json) return print(`${JSON.stringify(info)}\n`);
  return print(`version          ${version}
back end         ${name}
instruction set  ${instructionSet}
threads          ${threads}
largest order    ${maxOrder.float64} real, ${maxOrder.complex128} complex
largest matrix   ${(maxBytes / 2 ** 30).toFixed(1)} GiB, by the memory available now
`);
}
