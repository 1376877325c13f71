// Sends files in pieces, and outlasts a line or a server that is away for a while.
import { leavesDoubt, request } from "../request.js";

const [SMALLEST_PIECE, FIRST_PIECE, LARGEST_PIECE] = [2 ** 17, 2 ** 20, 2 ** 23];
const OVERLAP = 2 ** 16; // sent again when a file goes on, so that the server can tell that it is the same file
const [QUICK, LONGEST_PAUSE] = [2000, 10_000];
const AT_ONCE = 2;
const WORTH_REPEATING = [408, 413, 429];

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Its message is the server's. */
export class Refusal extends Error {}

/** Repeat `ask` until it is answered, and give its JSON. `onTrouble` hears of each failure. */
export async function persist(ask, signal, onTrouble) {
  for (let wait = 500; ; wait = Math.min(2 * wait, LONGEST_PAUSE)) {
    const reply = await ask();
    signal.throwIfAborted();
    if (reply.ok) return reply.json;
    if (!leavesDoubt(reply.status) && !WORTH_REPEATING.includes(reply.status)) throw new Refusal(reply.message);
    onTrouble(reply.message);
    await pause(wait);
  }
}

export class Sender {
  #pieceSize = FIRST_PIECE;
  #largestPiece = LARGEST_PIECE;
  #progress = { bytes: 0, allBytes: 0, done: 0, total: 0 };

  /** `listener` has `onProgress` and `onTrouble`. */
  constructor(url, signal, listener) {
    Object.assign(this, { url, signal, listener });
  }

  /** Gives the unit's title, the address of the preview, and what the server has of each file that it wants. */
  announce(files) {
    const body = JSON.stringify(files.map(({ name, file }) => [name, file.size, file.lastModified]));
    const ask = () => request(this.url, { body, headers: { "Content-Type": "application/json" }, signal: this.signal });
    return persist(ask, this.signal, this.listener.onTrouble);
  }

  async send(files, parts) {
    const waiting = files.flatMap(({ file }, index) => (parts[index] ? [{ file, ...parts[index] }] : []));
    for (const { file, received } of waiting) this.#count({ bytes: received, allBytes: file.size, total: 1 });
    const work = async () => {
      while (waiting.length) await this.#sendFile(waiting.pop());
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  }

  /** A file that can no longer be read is given up, and the preview names it. */
  async #sendFile({ file, part, received }) {
    let [offset, known] = [Math.max(received - OVERLAP, 0), received];
    while (offset < file.size) {
      const ask = () => this.#sendPiece(file, part, offset);
      offset = (await persist(ask, this.signal, this.listener.onTrouble)).received;
      this.#count({ bytes: offset - known });
      known = offset;
    }
    this.#count({ done: 1 });
  }

  /** Pieces grow while they go quickly, and shrink after a failure, so that a slow line gets them through in time. */
  async #sendPiece(file, part, offset) {
    const [size, begun] = [this.#pieceSize, Date.now()];
    const piece = file.slice(offset, offset + size);
    const body = await piece.arrayBuffer().catch(() => null);
    if (!body?.byteLength) return { ok: true, json: { received: file.size } };
    const headers = { "Content-Type": "application/octet-stream" };
    const reply = await request(this.url, { query: { teil: part, ab: offset }, body, headers, signal: this.signal });
    if (reply.status === 413) this.#largestPiece = Math.max(size / 2, SMALLEST_PIECE);
    const factor = reply.ok ? 1 + (piece.size === size && Date.now() - begun < QUICK) : 0.5;
    this.#pieceSize = Math.max(Math.min(size * factor, this.#largestPiece), SMALLEST_PIECE);
    return reply;
  }

  #count(more) {
    for (const [name, number] of Object.entries(more)) this.#progress[name] += number;
    this.listener.onProgress(this.#progress);
  }
}
