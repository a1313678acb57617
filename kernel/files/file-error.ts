/** What a person can do about each refusal of the file system, by error code. */
const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, or choose another disk',
  EDQUOT: 'your disk quota is used up. Free some space, or choose another disk',
  EFBIG: 'the file would be larger than this disk allows. Choose another disk',
  EROFS: 'the disk is read-only. Choose another folder',
  EACCES: 'permission is denied. Check the permissions of the file and its folder',
  EPERM: 'permission is denied, or another program has the file open. Close it, or check its permissions',
  EBUSY: 'another program has the file open. Close it and try again',
  EISDIR: 'that is a folder. Name a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links form a loop',
}

/** The `code` of a Node system error, such as 'ENOENT'. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code
  return typeof code === 'string' ? code : undefined
}

/** Rewords a file-system error, keeping its `code`. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const code = errorCode(error)
  const absent =
    action === 'read'
      ? `there is no such file (the working folder is ${process.cwd()})`
      : 'its folder does not exist. Create it first'
  const cause = code === 'ENOENT' ? absent : code && CAUSES[code]
  if (!cause) return error
  return Object.assign(new Error(`Cannot ${action} ${path}: ${cause}.`, { cause: error }), { code })
}
