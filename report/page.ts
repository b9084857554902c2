import { script, style } from './assets.generated.js';
import { idMark, idText } from './html.ts';
import type { ChartData } from './series.ts';

/** The page can load nothing, whatever an id in it may say. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

interface Page {
  /** The input's name. */
  readonly name?: string;
  readonly title: string;
  readonly header: string;
  readonly sections: readonly string[];
  readonly charts: ChartData;
}

/** One file that uses no network. All but `name` is trusted HTML. */
export function page({ name, title, header, sections, charts }: Page): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${name ? `${idText(name)}: ` : ''}${title}</title>
<style>${style}</style>
</head>
<body>
<main>
<header>
${name ? `<p class="subject">${idMark(name)}</p>` : ''}
${header}
</header>
${sections.filter(Boolean).join('\n')}
</main>
<script type="application/json" id="chart-data">${JSON.stringify(charts)}</script>
<script>${script}</script>
</body>
</html>
`;
}
