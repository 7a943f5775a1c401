// `pnpm draw:tiling` and `pnpm draw:speed` redraw the README's pictures, in ../public.
import { writeFileSync } from "node:fs";
import { speedPicture } from "./speed";
import { tilingPicture } from "./tiling";

const PICTURES: Record<string, () => string> = { speed: speedPicture, tiling: tilingPicture };

const [name] = process.argv.slice(2);
writeFileSync(new URL(`../public/${name}.svg`, import.meta.url), PICTURES[name]());
