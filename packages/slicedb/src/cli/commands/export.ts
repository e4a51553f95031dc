import { ExportSource, type PortableDatabase } from '@slicedb/core';
import { counted, ExportWriter, quoted } from '@slicedb/formats';
import { say, warn } from '../output/messages.ts';
import { sayNeededCode } from '../output/needed-code.ts';
import { withProgress } from '../output/progress.ts';
import { printLines } from '../output/results.ts';
import { escaped } from '../output/terminal-text.ts';
import { type HomeFlags, withStore } from '../store/home.ts';
import { noSuchDatabase } from '../store/names.ts';
import { outsideRules } from '../store/outside-rules.ts';

export function exportStore(home: string, names: string[], flags: HomeFlags) {
  return withStore(home, 'read', flags, async (env) => {
    const source = new ExportSource(env);
    try {
      const databases = chosen(await source.databases(), names);
      for (const { parent, label } of outsideRules(databases))
        warn(`${label}, which is left out. Export ${quoted(parent)} too, unless the importing store has it.`);
      const writer = new ExportWriter(source, databases);
      await printExport(writer);
      say(`Exported ${counted(writer.counts.records, 'record')} of ${counted(databases.length, 'database')}.`);
      sayNeededCode(databases);
    } finally {
      await source.close();
    }
  });
}

function chosen(databases: PortableDatabase[], names: string[]): PortableDatabase[] {
  const known = databases.map(({ name }) => name);
  const missing = names.find((name) => !known.includes(name));
  if (missing !== undefined) throw noSuchDatabase(missing, known);
  return names.length === 0 ? databases : databases.filter(({ name }) => names.includes(name));
}

function printExport(writer: ExportWriter): Promise<void> {
  return withProgress(async (onProgress) => {
    for await (const lines of writer.batches()) {
      await printLines(lines.map(escaped));
      // If the records go to the terminal too, a progress line would be mixed in with them.
      if (!process.stdout.isTTY) onProgress?.({ phase: 'exporting', done: writer.counts.records });
    }
  });
}
