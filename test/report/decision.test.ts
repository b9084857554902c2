import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.ts';

const RENTS = 'Site,Town,Rent\nMill,Ash,4\nMill,Elm,4\nDock,Elm,3\nDock,Oak,3\nYard,Oak,1\nBarn,Ash,9\n';
const TOWNS = 'town,lat,lon\nAsh,52,0\nElm,52,0.1\nOak,52,0.2\nYew,53,0\n';

/** The report of a solve, and the words that a reader sees before opening the method. */
function reportOf(content, ...flags) {
  const cwd = scratchFolder({ 'R&D.csv': content });
  expect(runCli(cwd, `solve R&D.csv --out plan ${flags.join(' ')}`)).toMatchObject({ status: 0 });
  const html = readFileSync(join(cwd, 'plan/report.html'), 'utf8');
  const text = html
    .match(/<main>.*<details>/s)[0]
    .replace(/<[^>]*>/g, '')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return { html, text };
}

test("it leads with the decision, in the file's own words, and keeps the algorithm's out", () => {
  const { text } = reportOf(RENTS, '--set-column', 'Site', '--element-column', 'Town', '--weight-column', 'Rent');
  expect(text).toMatch(/Choose 2 of 4 sites\s+Mill, Yard\s+They cover all 3 towns\./);
  expect(text).toMatch(/Saved against choosing all\s*70\.5% of 17/);
  expect(text).toMatch(/Not chosen: 2 sites\s*Barn, Dock/);
  expect(text).toContain("snc-cover verify 'R&D.csv' plan");
  expect(text).not.toMatch(/τ|layer|guarantee|\by\b/);
});

test('it names what changed the problem', () => {
  const flags = ['--required', 'Dock', '--forbidden', 'Mill,Barn', '--skip-uncoverable'];
  const { text } = reportOf(RENTS, ...flags);
  expect(text).toContain('It covers all 2 towns that can be covered.');
  expect(text).toContain('Required, whatever they cost: Dock.');
  expect(text).toContain('Forbidden, and not considered: Mill, Barn.');
  expect(text).toContain('no site covers them: 1 town (Ash)');
  expect(reportOf(RENTS, '--universe', 'Oak,Elm').text).toContain('Only these towns need covering: Oak, Elm.');
});

test('a budget names what is left uncovered, on a map where there are coordinates', () => {
  const { html, text } = reportOf(TOWNS, '--within', '8km', '--budget', '1');
  expect(text).toMatch(/Choose 1 of 4 sites\s+Elm\s+It covers 3 of the 4 towns \(75%\)\. The budget was 1 site\./);
  expect(text).toMatch(/Left uncovered: 1 \w+\s*Yew/);
  expect(html.match(/<ellipse class="reach"/g)).toHaveLength(1);
  expect(html).toMatch(/<text class="uncovered"[^>]*>Yew</);
});

test('demands are stated', () => {
  expect(reportOf(RENTS, '--demand', '2').text).toContain('They cover each of the 3 towns at least 2 times.');
});

test('a bound that falls short is not called certain, and edges are named by their ends', () => {
  const { text } = reportOf('source,target\na,b\nb,c\nc,a\na,d\nb,d\nc,d\n', '--no-refine');
  expect(text).toContain('that is not proven');
  expect(text).not.toContain('Certain');
  expect(text).toContain('a-b');
});
