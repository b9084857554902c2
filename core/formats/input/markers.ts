// Which files of an exported folder are data, and which the tool has left beside it.
import { option, phrase } from '../../base/phrase.ts';
import { mismatch } from '../faults.ts';
import { isFolder, type Part, type Stored, type StoredFolder } from './stored.ts';

/** These are written once an export is whole, or as it begins. */
const SIGNAL = /(^|\/)_(SUCCESS|metadata|common_metadata|committed_[^/]*|started_[^/]*)$/;
const BY_PRODUCT = /\.(crc|metadata)$|(^|[-./])manifest(\.csv|\.json)?$|_\$folder\$$|\/$/;
const HIDDEN = /(^|\/)(\.|_temporary\/|_spark_metadata\/)/;
/** Such a table keeps the files of its old versions, which only its log can tell from the others. */
const LOGGED_TABLE = /(^|\/)(_delta_log\/|\.hoodie\/|metadata\/[^/]*\.metadata\.json$)/;

/** Whether a file's name says that an export has ended. */
export const isSignal = (id: string): boolean => SIGNAL.test(id);

export const isMarker = (id: string): boolean => SIGNAL.test(id) || BY_PRODUCT.test(id) || HIDDEN.test(id);

export const hasMarker = ({ files }: StoredFolder): boolean =>
  files.some(({ id }) => SIGNAL.test(id) || LOGGED_TABLE.test(id));

/** The files that hold data, in the order of their paths. One file is its own only part. */
export function partsIn(stored: Stored): Part[] {
  if (!isFolder(stored)) return [{ ...stored, id: '' }];
  if (stored.files.some(({ id }) => LOGGED_TABLE.test(id)))
    throw mismatch('a Delta, Iceberg or Hudi table, which keeps deleted rows', 'plain parts: export the table first');
  return stored.files.filter(({ id }) => !isMarker(id)).sort((one, other) => (one.id < other.id ? -1 : 1));
}

export const noParts = (): Error =>
  mismatch(
    'files that share no header of sets and elements',
    phrase`the parts of one table, which ${option('folder', 'parts')} confirms: only a folder on disk may hold a set in each file`,
  );
