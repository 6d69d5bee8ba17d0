import type { Stats } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { diskFile, isAbsence, isSameFile, SMALL_FILE, statOf } from './disk-file.js';
import type { Entity } from './write-file.js';

const MAX_KEPT_BYTES = 16_777_216;

/** What a kept file is charged beyond its bytes, so that empty ones are bounded too. */
const ENTRY_BYTES = 1024;

/** A file this new may change again within one tick of its timestamps, which can be 2 s long. */
const SETTLED_AFTER = 2000;

// A backslash parts folders on Windows, where a colon names a drive or a file's hidden stream.
const NOT_IN_NAME = process.platform === 'win32' ? /[\0\\:]/ : /[\0\\]/;

/** The files under a folder. The small ones stay in memory, and are checked against the disk on each use. */
export class Folder {
  readonly #kept = new Map<string, { stats: Stats; entity: Entity }>();
  #keptBytes = 0;

  constructor(
    private readonly root: string,
    private readonly dotfiles: boolean,
  ) {}

  /** What a name such as `css/site.css` leads to, unless that is hidden or outside the folder. */
  async find(name: string): Promise<Entity | 'folder' | undefined> {
    const kept = this.#kept.get(name);
    if (!kept && (NOT_IN_NAME.test(name) || !this.#isVisible(name.split('/')))) return undefined;
    const path = join(this.root, name);
    const stats = await statOf(path);
    if (stats && kept && isSameFile(stats, kept.stats)) return kept.entity;
    if (!stats) return this.#findRespelt(name);
    try {
      // The root is resolved each time, since a deployment often moves a link to it.
      const [root, real] = await Promise.all([realpath(this.root), realpath(path)]);
      const inside = relative(root, real);
      if (isAbsolute(inside) || !this.#isVisible(inside.split(sep))) return undefined;
      if (stats.isDirectory()) return 'folder';
      if (!stats.isFile()) return undefined;
      const entity = await diskFile(real, stats, name);
      this.#keep(name, stats, entity);
      return entity;
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw error;
    }
  }

  /** A name from macOS has its accents apart from their letters, and a typed one has them joined. */
  async #findRespelt(name: string): Promise<Entity | 'folder' | undefined> {
    for (const other of [name.normalize('NFC'), name.normalize('NFD')]) {
      if (other !== name && (await statOf(join(this.root, other)))) return this.find(other);
    }
    return undefined;
  }

  #isVisible(segments: string[]): boolean {
    return segments.every(
      (segment, index) =>
        segment[0] !== '.' ||
        (segment === '.well-known' && index === 0) ||
        (this.dotfiles && segment !== '..'),
    );
  }

  #keep(name: string, stats: Stats, entity: Entity): void {
    if (stats.size > SMALL_FILE || Date.now() - stats.ctimeMs < SETTLED_AFTER) return;
    const bytes = entity.size + ENTRY_BYTES + 2 * name.length;
    this.#keptBytes += bytes;
    if (this.#keptBytes > MAX_KEPT_BYTES) {
      this.#kept.clear();
      this.#keptBytes = bytes;
    }
    this.#kept.set(name, { stats, entity });
  }
}
