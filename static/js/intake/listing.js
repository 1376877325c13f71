// Lists the files in what was dropped or chosen, each with its path.

/** `sources` are files, or the entries of a drop. Gives `{ name, file }` for each, and the names of the unreadable. */
export async function listFiles(sources, signal) {
  const [files, unreadable, waiting] = [[], [], [...sources]];
  while (waiting.length && !signal.aborted) {
    const source = waiting.pop();
    const name = source.fullPath?.slice(1) ?? (source.webkitRelativePath || source.name);
    try {
      if (source.isDirectory) for await (const entries of entriesOf(source)) waiting.push(...entries);
      else files.push({ name, file: source.isFile ? await new Promise(source.file.bind(source)) : source });
    } catch {
      unreadable.push(name);
    }
  }
  return { files, unreadable };
}

/** A reader gives a folder's entries a hundred at a time. */
async function* entriesOf(folder) {
  const reader = folder.createReader();
  for (;;) {
    const entries = await new Promise(reader.readEntries.bind(reader));
    if (!entries.length) return;
    yield entries;
  }
}
