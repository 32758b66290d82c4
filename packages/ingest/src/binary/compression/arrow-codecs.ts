import { compressionRegistry, CompressionType } from 'apache-arrow';
import { unpackLz4Frame } from './lz4-frame';
import { unpackZstd } from './zstd';

const CODECS = [
  [CompressionType.LZ4_FRAME, unpackLz4Frame],
  [CompressionType.ZSTD, unpackZstd],
] as const;

/** The library hands a codec a view of the frame alone. The IPC format puts its unpacked length in the 8 bytes before. */
const lengthOf = ({ buffer, byteOffset }: Uint8Array): number =>
  Number(new DataView(buffer).getBigInt64(byteOffset - 8, true));

/** The registry is shared with any program that uses driftbeam as a library, whose own codecs stay. */
export function registerArrowCodecs(): void {
  for (const [type, unpack] of CODECS) {
    const known = compressionRegistry.get(type);
    if (!known?.decode) compressionRegistry.set(type, { ...known, decode: (frame) => unpack(frame, lengthOf(frame)) });
  }
}
