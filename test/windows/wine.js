// Runs the Windows build of Node under Wine, in a Wine prefix of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** Node 24 does not start under Wine 8, which is the version in Debian 12. */
const NODE_PACKAGE = 'nodejs=22';

/** Wine lets root write read-only files, which Windows would not. So root runs it as the user `nobody`. */
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function need(program, advice) {
  if (spawnSync(program, ['--version']).error) throw new Error(`${program} is not installed. ${advice}`);
}

/** Returns the path of node.exe. Unless WINDOWS_NODE names one, it is installed in `folder` from conda-forge. */
function findWindowsNode(folder) {
  if (process.env.WINDOWS_NODE) return path.resolve(process.env.WINDOWS_NODE);
  need('micromamba', 'Install it, or set WINDOWS_NODE to the node.exe of Node 22 from nodejs.org.');
  const source = ['--override-channels', '--channel', 'conda-forge', '--platform', 'win-64'];
  execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', folder, ...source, NODE_PACKAGE]);
  return path.join(folder, 'node.exe');
}

export class Wine {
  #node;
  #options;

  /** Everything that Wine and Node write goes into `folder`. */
  constructor(folder) {
    need('wine', 'On Debian: apt-get install --no-install-recommends wine wine64');
    this.#node = findWindowsNode(path.join(folder, 'node'));
    const env = {
      ...process.env,
      WINEPREFIX: path.join(folder, 'prefix'),
      WINEDEBUG: '-all',
      // These keep Wine from offering to download .NET and a browser, and from adding entries to the desktop's menus.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
      // Wine decodes file names in the locale's encoding.
      LC_ALL: 'C.UTF-8',
      NODE_EXTRA_CA_CERTS: '',
      HOME: folder,
      TMPDIR: folder,
    };
    this.#options = { env, cwd: folder, ...USER };
    this.allowWriting(folder);
  }

  allowWriting(folder) {
    if (USER) fs.chownSync(folder, USER.uid, USER.gid);
  }

  /** Creates the prefix. Node refuses to run on the version of Windows that Wine reports by default. */
  boot() {
    for (const args of [
      ['wineboot', '--init'],
      ['winecfg', '-v', 'win10'],
    ]) {
      execFileSync('wine', args, { ...this.#options, stdio: 'ignore' });
    }
  }

  /** Returns the command that runs Node with `args`, and the options to spawn it with. */
  node(args) {
    return { command: ['wine', this.#node, ...args], options: this.#options };
  }

  /** Ends the processes of this prefix, and of no other. */
  stop() {
    for (const flag of ['--kill', '--wait']) spawnSync('wineserver', [flag], this.#options);
  }
}
