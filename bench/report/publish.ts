/** Writes results to results.json, docs/benchmarks.md, the chart and the README. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WorkloadGroups } from '../workloads/workload.ts';
import { drawChart } from './chart.ts';
import type { Result } from './results.ts';
import { groupTable, headlinesTable, projectionTable, summaryTable } from './tables.ts';

/** The workloads that the README shows. */
const HEADLINES = ['load', 'load-wide', 'load-objects', 'put-64', 'put-1', 'get', 'lookup', 'scan'];

/** Replaces the text between `<!-- name -->` and `<!-- /name -->`, for each named section that the page has. */
function rewrite(path: string, sections: Record<string, string>): void {
  if (!existsSync(path)) return;
  const page = readFileSync(path, 'utf8').replace(/<!-- ([\w-]+) -->[\s\S]*?<!-- \/\1 -->/g, (old, name: string) =>
    name in sections ? `<!-- ${name} -->\n${sections[name]}\n<!-- /${name} -->` : old,
  );
  writeFileSync(path, page);
}

const distinct = (texts: string[]): string[] => [...new Set(texts)];

/** Describes the machines, the commands and the peers' versions behind the results. */
function conditions(results: Result[]): string {
  const commandFor = (flags: string): string => {
    const names = results.filter((result) => result.flags === flags).map(({ name }) => name);
    const only = names.length < results.length ? `--only ${names.join()} ` : '';
    return flags ? `\`npm run bench -- ${only}${flags}\`` : '`npm run bench`';
  };
  const versions = results.flatMap(({ peers }) => Object.entries(peers).map((entry) => entry.join(' ')));
  return [
    `- Machine: ${distinct(results.map(({ machine }) => machine)).join('; ')}.`,
    `- Peers: ${distinct(versions).sort().join(', ') || 'none'}.`,
    `- Command: ${distinct(results.map(({ flags }) => flags))
      .map(commandFor)
      .join('; ')}.`,
  ].join('\n');
}

/**
 * Stores the fresh results and regenerates the documents. A fresh result replaces the whole stored result of its
 * workload, so that no ratio mixes two benchmark runs. Workloads that did not run keep their stored results.
 */
export function publish(root: string, fresh: Result[], groups: WorkloadGroups): void {
  const path = join(root, 'bench/results.json');
  const stored: Result[] = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
  const latest = new Map([...stored, ...fresh].map((result) => [result.name, result]));
  const sections = Object.entries(groups)
    .map(([heading, workloads]) => ({ heading, results: workloads.flatMap(({ name }) => latest.get(name) ?? []) }))
    .filter(({ results }) => results.length > 0);
  const all = sections.flatMap(({ results }) => results);
  if (all.length === 0) throw new Error('There are no results to write.');

  writeFileSync(path, `${JSON.stringify(all, null, 2)}\n`);
  writeFileSync(join(root, 'docs/benchmarks.svg'), drawChart(all));
  rewrite(join(root, 'docs/benchmarks.md'), {
    summary: `${conditions(all)}\n\n${summaryTable(all)}`,
    figures: sections.map(({ heading, results }) => `### ${heading}\n\n${groupTable(results)}`).join('\n\n'),
    projection: projectionTable(all),
  });
  const headlines = headlinesTable(all.filter(({ name }) => HEADLINES.includes(name)));
  rewrite(join(root, 'README.md'), { benchmarks: `![slicedb beside its peers](docs/benchmarks.svg)\n\n${headlines}` });
}
