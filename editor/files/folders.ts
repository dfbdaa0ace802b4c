// The two ways in which a browser hands over a folder.
import type { Folder } from '../experiment/pair-files.ts';

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, all] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return all;
    all.push(...some);
  }
}

async function filesBelow(folder: FileSystemDirectoryEntry, prefix: string): Promise<[string, File][]> {
  const read = async (entry: FileSystemEntry): Promise<[string, File][]> => {
    const path = prefix + entry.name;
    if (entry.isDirectory) return filesBelow(entry as FileSystemDirectoryEntry, `${path}/`);
    return [[path, await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))]];
  };
  const shown = (await entriesIn(folder)).filter(({ name }) => !name.startsWith('.'));
  return (await Promise.all(shown.map(read))).flat();
}

/** Call it within the drop's event, after which the browser takes the items away. */
export async function contentsOfDrop({ items }: DataTransfer): Promise<{ files: File[]; folders: Folder[] }> {
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const files = dropped.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? file : []));
  const folders = dropped.flatMap(({ entry }) => (entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : []));
  const read = async (folder: FileSystemDirectoryEntry): Promise<Folder> => ({
    name: folder.name,
    files: new Map(await filesBelow(folder, '')),
  });
  return { files, folders: await Promise.all(folders.map(read)) };
}

/** From the files that a folder chooser gives. */
export function folderOf(files: readonly File[]): Folder {
  const name = files.at(0)?.webkitRelativePath.split('/')[0] ?? 'The folder';
  return { name, files: new Map(files.map((file) => [file.webkitRelativePath.slice(name.length + 1), file])) };
}
