import { hostProcess, requireBuiltin } from "./builtins.js";

// Temporary folders are named `<machine>-<process id>-<random>`, so that what a killed process left can be told from
// what a live one is using.

const PURPOSE = "Keeping temporary files";
let ownMachine: string | undefined;

/** Names the set of process ids. Another host or container that shares the disk has its own, which we cannot see. */
function machineTag(): string {
  let namespace = "";
  try {
    namespace = requireBuiltin("fs", PURPOSE).readlinkSync("/proc/self/ns/pid");
  } catch {
    // Only Linux has namespaces.
  }
  return requireBuiltin("zlib", PURPOSE)
    .crc32(requireBuiltin("os", PURPOSE).hostname() + namespace)
    .toString(16);
}

/** `tag` is lower-case letters and digits, and tells this process's folders apart. */
export function ownedName(tag: string): string {
  return `${(ownMachine ??= machineTag())}-${hostProcess!.pid}-${tag}`;
}

/** True only for a name from `ownedName` whose process is known to have ended. */
export function isOwnerGone(name: string): boolean {
  const [, machine, processId] = /^([0-9a-f]+)-(\d+)-[0-9a-z]+$/.exec(name) ?? [];
  if (machine !== (ownMachine ??= machineTag())) return false;
  try {
    return !hostProcess!.kill(Number(processId), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
