// Checks that every relative link in the documentation leads to a file that exists, and to a heading in that file.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { inRepository } from '../support/programs.js';

const exists = (file) => fs.existsSync(inRepository(file));
const filesIn = (folder) => fs.readdirSync(inRepository(folder)).map((name) => `${folder}/${name}`);

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...filesIn('docs'),
  ...filesIn('examples').map((example) => `${example}/README.md`),
].filter((page) => page.endsWith('.md') && exists(page));

/** Returns a page without its fenced code blocks, whose lines can look like headings or links. */
const proseOf = (page) => fs.readFileSync(inRepository(page), 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** Returns the anchors that GitHub gives to a page's headings. A repeated heading gets the suffix -1, -2 and so on. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)$/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** Returns the targets of a page's links and images, except those that are full URLs. */
function relativeLinksOf(page) {
  const withoutInlineCode = proseOf(page).replace(/`[^`\n]*`/g, '');
  const links = Array.from(withoutInlineCode.matchAll(/\]\(([^)\s]+)/g), ([, link]) => link);
  return links.filter((link) => !/^[a-z]+:/i.test(link));
}

function resolves(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
  if (!exists(target)) return false;
  return anchor === undefined || (target.endsWith('.md') && anchorsOf(target).has(anchor));
}

test.each(PAGES)('every relative link and anchor in %s resolves', (page) => {
  expect(relativeLinksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
});

test('the check finds the pages and their links, and notices a missing file or heading', () => {
  expect(PAGES).toEqual(expect.arrayContaining(['README.md', 'docs/api.md', 'examples/service/README.md']));
  expect(relativeLinksOf('docs/api.md')).toContain('api-stores.md');
  expect(resolves('docs/api.md', 'guarantees.md#upgrading')).toBe(true);
  expect(resolves('docs/api.md', 'guarantees.md#no-such-heading')).toBe(false);
  expect(resolves('docs/api.md', '#no-such-heading')).toBe(false);
  expect(resolves('docs/api.md', 'no-such-page.md')).toBe(false);
});
