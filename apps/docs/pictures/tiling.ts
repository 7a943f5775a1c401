import { colourOf, squaresOf } from "../.vitepress/theme/dominoes/squares";
import { tilingsOf } from "../.vitepress/theme/dominoes/tilings";

/** A random tiling of the Aztec diamond, as SVG. A domino is a thick line between its squares. */
export function tilingPicture(side = 96): string {
  const { links } = tilingsOf({ side, squares: squaresOf("aztec", side), shows: "tiling" });
  const strokes: Record<string, string> = {};
  for (const link of links) {
    const { from, to } = link;
    const colour = colourOf(side, link);
    strokes[colour] ??= "";
    strokes[colour] += `M${from % side} ${Math.floor(from / side)}${to > from + 1 ? "v" : "h"}1`;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-0.5 -0.5 ${side} ${side}" width="${5 * side}" height="${5 * side}" stroke-width="0.88" stroke-linecap="square">`,
    "<title>A random domino tiling of the Aztec diamond</title>",
    ...Object.entries(strokes).map(([colour, path]) => `<path stroke="${colour}" d="${path}"/>`),
    "</svg>\n",
  ].join("\n");
}
