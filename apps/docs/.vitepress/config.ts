import { type DefaultTheme, defineConfig } from "vitepress";

function section(text: string, pages: Record<string, string>): DefaultTheme.SidebarItem {
  const items = Object.entries(pages).map(([name, title]) => ({
    text: title,
    link: `/guide/${name}`,
  }));
  return { text, items };
}

const WIDE_PAGES = /^guide\/(algorithms|playground|performance)\.md$/;
const LIBRARIES = ["pfaffian", "planar", "sparse", "factor", "kernels", "io", "matrix"];

export default defineConfig({
  title: "ltlt",
  description: "Pfaffians and LTLᵀ factorization of skew-symmetric matrices",
  srcExclude: ["generated/**"],
  // Without an icon of its own, a browser asks for one that is not there.
  head: [["link", { rel: "icon", href: "data:," }]],
  // The kernels' WebAssembly is one large chunk, which only the interactive pages load.
  vite: { build: { target: "es2022", chunkSizeWarningLimit: 2000 } },
  transformPageData({ relativePath, frontmatter }) {
    if (WIDE_PAGES.test(relativePath)) frontmatter.aside = false;
  },
  themeConfig: {
    outline: [2, 3],
    search: { provider: "local" },
    nav: [
      { text: "Manual", link: "/guide/getting-started" },
      { text: "Playground", link: "/guide/playground" },
      { text: "API", link: "/api/pfaffian", activeMatch: "/api/" },
    ],
    sidebar: [
      section("Start", {
        "getting-started": "Getting started",
        playground: "Playground",
        pfapack: "Coming from PFAPACK",
      }),
      section("Compute a Pfaffian", { pfaffians: "Pfaffians", sparse: "Sparse matrices" }),
      section("Work on files", { command: "The command", "file-formats": "File formats" }),
      section("Solve a model", {
        planar: "Dimer and Ising models",
        dominoes: "Try it: domino tilings",
        "spin-glass": "Try it: spin glass",
        "free-fermions": "Free fermions",
        updates: "Fast updates for Monte Carlo",
      }),
      section("Factor and multiply", {
        factorization: "Factorization",
        algorithms: "Algorithms",
        kernels: "Kernels",
      }),
      section("Tune and deploy", { backends: "Back ends", performance: "Performance" }),
      section("Work on ltlt", { architecture: "Architecture" }),
      {
        text: "API reference",
        items: LIBRARIES.map((name) => ({ text: `@ltlt/${name}`, link: `/api/${name}` })),
      },
    ],
  },
});
