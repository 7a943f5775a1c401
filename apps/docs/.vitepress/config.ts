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
        dominoes: "Domino tilings",
        "spin-glass": "Spin glass",
        pfapack: "Coming from PFAPACK",
      }),
      section("Use", {
        pfaffians: "Pfaffians",
        sparse: "Sparse matrices",
        planar: "Dimer and Ising models",
        "free-fermions": "Free fermions",
        updates: "Fast updates",
        factorization: "Factorization",
        kernels: "Kernels",
        backends: "Back ends",
        command: "The command",
        "file-formats": "File formats",
      }),
      section("Inside", {
        algorithms: "Algorithms",
        performance: "Performance",
        architecture: "Architecture",
      }),
      {
        text: "API reference",
        items: LIBRARIES.map((name) => ({ text: `@ltlt/${name}`, link: `/api/${name}` })),
      },
    ],
  },
});
