import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Entrant } from '../contestants/index.ts';
import type { Workload } from '../workloads/workload.ts';
import { drawChart } from './chart.ts';
import { merge } from './merge.ts';
import type { Result } from './results.ts';
import { figuresTable, headlinesTable, projectionTable, verdictsTable } from './tables.ts';

const HEADLINES = ['load', 'load-wide', 'load-objects', 'put-64', 'put-1', 'get', 'lookup', 'scan'];

/** Replaces what lies between `<!-- name -->` and `<!-- /name -->`, for each section that the page has. */
function rewrite(path: string, sections: Record<string, string>): void {
  if (!existsSync(path)) return;
  const page = readFileSync(path, 'utf8').replace(/<!-- ([\w-]+) -->[\s\S]*?<!-- \/\1 -->/g, (old, name: string) =>
    name in sections ? `<!-- ${name} -->\n${sections[name]}\n<!-- /${name} -->` : old,
  );
  writeFileSync(path, page);
}

const chartAt = (path: string): string => `![slicedb beside its peers](${path})`;

function conditions(results: Result[]): string {
  const versions = Object.entries(Object.fromEntries(results.flatMap(({ peers }) => Object.entries(peers))));
  const peers = versions.map((entry) => entry.join(' ')).join(', ') || 'none';
  return `Measured on ${[...new Set(results.map(({ machine }) => machine))].join(', and on ')}.\nPeers: ${peers}.`;
}

/** Keeps the fresh results beside those of the workloads and peers that did not run, and writes the documents. */
export function publish(root: string, fresh: Result[], workloads: Workload<Entrant>[]): void {
  const store = join(root, 'bench/results.json');
  const kept: Result[] = existsSync(store) ? JSON.parse(readFileSync(store, 'utf8')) : [];
  const results = workloads.flatMap((workload) => {
    const [now, before] = [fresh, kept].map((list) => list.find(({ name }) => name === workload.name));
    return now ? merge(now, before, workload) : (before ?? []);
  });
  if (results.length === 0) throw new Error('There are no results to write.');
  writeFileSync(store, `${JSON.stringify(results, null, 2)}\n`);
  writeFileSync(join(root, 'docs/benchmarks.svg'), drawChart(results));

  const sections = results.map((result) => `### ${result.title}\n\n\`${result.command}\`\n\n${figuresTable(result)}`);
  rewrite(join(root, 'docs/benchmarks.md'), {
    summary: [chartAt('benchmarks.svg'), conditions(results), verdictsTable(results)].join('\n\n'),
    figures: sections.join('\n\n'),
    projection: projectionTable(results),
  });
  const headlines = headlinesTable(results.filter(({ name }) => HEADLINES.includes(name)));
  rewrite(join(root, 'README.md'), { benchmarks: `${chartAt('docs/benchmarks.svg')}\n\n${headlines}` });
}
